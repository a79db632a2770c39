// Has Node find a relative import that lacks its ending, as a bundler would, and lends cases the runner's packages.

import type { ResolveHook } from "node:module";

export const resolve: ResolveHook = (specifier, context, next) => {
  if (!specifier.startsWith(".")) {
    return next(specifier, { ...context, parentURL: import.meta.url });
  }
  return next(specifier.endsWith(".js") ? specifier : `${specifier}.js`, context);
};
