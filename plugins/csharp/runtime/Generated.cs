// Stands in for generated code, so that the runtime compiles by itself. The plugin does not include it.

namespace Runtime
{
    public sealed class MasterData
    {
    }
}
