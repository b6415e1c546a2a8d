using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Reference;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands;

internal sealed class StagesCommand : PipelineCommand
{
    private readonly Argument<string?> name = new("NAME")
    {
        Description = "A stage whose ports, settings and tables to show.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> markdown = new("--markdown")
    {
        Description = "Print the whole reference as Markdown.",
    };

    public StagesCommand()
        : base("stages", "List the stages that a pipeline can use, or describe one.")
    {
        Add(name);
        Add(markdown);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var catalog = Catalog(arguments);
        var wanted = arguments.GetValue(name);
        var stages = catalog
            .All.Where(kind => wanted is null || kind.Info.Name == wanted)
            .Select(StageReference.Of)
            .ToList();
        if (wanted is not null && stages.Count == 0)
            throw new PipelineException(
                wanted,
                $"no plugin has this stage. {Words.Suggest(wanted, catalog.All.Select(kind => kind.Info.Name))}"
            );

        if (WantsJson(arguments))
            Screen.Json(stages);
        else if (arguments.GetValue(markdown))
            ReferencePages.PrintMarkdown(stages);
        else if (wanted is not null)
            ReferencePages.PrintStage(stages[0]);
        else
            ReferencePages.PrintList(stages);
        return ExitCode.Done;
    }
}
