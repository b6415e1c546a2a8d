using System.CommandLine;
using Pipeline.Engine;
using Pipeline.Engine.Reference;
using Pipeline.Host.Terminal;
using Pipeline.Sdk.Text;

namespace Pipeline.Host.Commands;

/// <summary><c>pipeline stages</c>, which prints the reference that the stages' own declarations make.</summary>
internal sealed class StagesCommand : PipelineCommand
{
    private readonly Argument<string?> nameArgument = new("NAME")
    {
        Description = "A stage whose ports, settings and tables to show.",
        Arity = ArgumentArity.ZeroOrOne,
    };
    private readonly Option<bool> markdownOption = new("--markdown")
    {
        Description = "Print the whole reference as Markdown.",
    };

    public StagesCommand()
        : base("stages", "List the stages that a pipeline can use, or describe one.")
    {
        Add(nameArgument);
        Add(markdownOption);
    }

    protected override ExitCode Execute(ParseResult arguments)
    {
        var catalog = LoadCatalog(arguments);
        var wanted = arguments.GetValue(nameArgument);
        var kinds = catalog.All.Where(kind => wanted is null || kind.Info.Name == wanted);
        var stages = kinds.Select(StageReference.Of).ToList();
        if (wanted is not null && stages.Count == 0)
        {
            var suggestion = Words.Suggest(wanted, catalog.All.Select(kind => kind.Info.Name));
            throw new PipelineException(wanted, $"no plugin has this stage. {suggestion}");
        }

        if (WantsJson(arguments))
            Screen.Json(stages);
        else if (arguments.GetValue(markdownOption))
            ReferencePages.PrintMarkdown(stages);
        else if (wanted is not null)
            ReferencePages.PrintStage(stages[0]);
        else
            ReferencePages.PrintList(stages);
        return ExitCode.Done;
    }
}
