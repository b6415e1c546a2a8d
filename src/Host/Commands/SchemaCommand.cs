using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Reference;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands;

/// <summary><c>pipeline schema</c>, whose schema covers the stages of every plugin that is loaded.</summary>
internal sealed class SchemaCommand() : PipelineCommand("schema", "Print a JSON Schema of pipeline files, for editors.")
{
    protected override ExitCode Execute(ParseResult arguments)
    {
        Screen.Json(PipelineSchema.Of(LoadCatalog(arguments)));
        return ExitCode.Done;
    }
}
