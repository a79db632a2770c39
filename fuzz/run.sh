#!/bin/sh
# Fuzzes `parser`, `checker` or `workbook` with libFuzzer, seeded from the conformance cases.
# Needs a C++ compiler, and for `workbook` unzip.
# Usage: fuzz/run.sh TARGET [SECONDS [LIBFUZZER FLAG...]]. Inputs that fail are left in fuzz/work/.
set -eu
target=$1 seconds=${2:-600}
shift $(($# < 2 ? $# : 2))
cd "$(dirname "$0")"
host=$(rustc --print host-tuple)
counters="-Cpasses=sancov-module -Cllvm-args=-sanitizer-coverage-level=3"
counters="$counters -Cllvm-args=-sanitizer-coverage-inline-8bit-counters -Cllvm-args=-sanitizer-coverage-pc-table"
# With --target, build scripts get no counters.
RUSTFLAGS=$counters "${CARGO:-cargo}" build --target "$host" --bin "$target"

mkdir -p "work/$target"
if [ "$target" = workbook ]; then
  longest=49152
  for file in ../conformance/cases/importers/files/*.xls* ../conformance/cases/importers/files/*.ods; do
    seed=work/workbook/seed-$(basename "$file")
    cp "$file" "$seed"
    unzip -Z1 "$file" 2>/dev/null | grep -E 'book|sheet|tyles|Strings|tables|content|_rels/.rels' | while read -r part; do
      printf '\n@@@%s\n' "$part"
      unzip -p "$file" "$part" 2>/dev/null || true
    done >"$seed-parts"
  done
else
  longest=2048
  find ../conformance/cases -name '*.cases' -exec awk -v folder="work/$target" '
    /^=== / { close(seed); seed = folder "/seed-" ++count; copying = 0 }
    /^--- / { copying = NF == 2 && $2 ~ /\.mst$/; if ($2 == "main.mst") next }
    copying { print > seed }
  ' {} +
fi

ulimit -s 262144 # the stack that the host gives its phases
exec "${CARGO_TARGET_DIR:-target}/$host/debug/$target" "work/$target" -artifact_prefix="work/$target-" \
  -max_total_time="$seconds" -max_len="$longest" -timeout=10 -rss_limit_mb=1024 -print_final_stats=1 "$@"
