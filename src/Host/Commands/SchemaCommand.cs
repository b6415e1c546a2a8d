using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Reference;
using Pipeline.Host.Terminal;

namespace Pipeline.Host.Commands;

internal sealed class SchemaCommand() : PipelineCommand("schema", "Print a JSON Schema of pipeline files, for editors.")
{
    protected override ExitCode Execute(ParseResult arguments)
    {
        Screen.Json(PipelineSchema.Of(Catalog(arguments)));
        return ExitCode.Done;
    }
}
