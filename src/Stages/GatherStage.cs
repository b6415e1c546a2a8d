using System.ComponentModel;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;
using Pipeline.Sdk.Text;

namespace Pipeline.Stages;

internal sealed record GatherSettings
{
    [Description("Another table to gather, beside 'estimates'.")]
    public string? Table { get; init; }
}

internal sealed class GatherStage : Stage<GatherSettings>
{
    public override StageInfo Info { get; } =
        new(
            "gather",
            "Puts the results of every instance of some stages in one table, and names the groups that have none."
        )
        {
            Inputs =
            [
                Port.GatherAll(
                    "stages",
                    "A stage with instances, or a list of them. Add a 'diagnostics' stage to have its gates in 'groups'."
                ),
            ],
            Outputs =
            [
                new("estimates", "Every instance's estimates, after a column for each of its labels."),
                new(
                    "groups",
                    "For each set of labels: 'ok', 'doubtful', 'failed_gate' or 'no_result', with the codes of its findings or the reason."
                )
                {
                    ShownIn = Section.Estimates,
                },
                new("table", "Likewise, the table that the setting 'table' names."),
            ],
            IsQuick = true,
        };

    private enum Standing
    {
        Ok,
        Doubtful,
        FailedGate,
        NoResult,
    }

    protected override void Run(GatherSettings settings, IStageContext context)
    {
        var parts = context.Gathered("stages");
        var groups = parts
            .GroupBy(part => string.Join(", ", part.Labels.Values))
            .Select(same => (Name: same.Key, same.First().Labels, Row: Judge([.. same])))
            .ToList();
        context.Write("groups", Stack(groups.ConvertAll(group => (group.Labels, Table.From([group.Row])))));
        if (Stacked(parts, "estimates") is { } estimates)
            context.Write("estimates", estimates);
        if (settings.Table is { } name)
            context.Write(
                "table",
                Stacked(parts, name)
                    ?? throw new InputException(
                        Place.InSetting("table"),
                        $"no instance wrote a table {Words.Quote(name)}. 'pipeline stages NAME' lists a stage's."
                    )
            );

        var named = groups.ToLookup(group => group.Row.Status, group => $"({group.Name})");
        context.Conclude(
            [
                $"Of {Words.Count(groups.Count, "group")}, {named[Standing.Ok].Count()} have a result with no warning, {named[Standing.Doubtful].Count()} have one with warnings, "
                    + $"{named[Standing.FailedGate].Count()} failed a gate and {named[Standing.NoResult].Count()} have no result.",
            ],
            []
        );
        if (named.Contains(Standing.NoResult))
            context.Report(
                Finding.Warning(
                    "missing-groups",
                    $"there is no result for {Words.List(named[Standing.NoResult])}, so a total would be too low. The table 'groups' says why."
                )
            );
    }

    private static GroupRow Judge(GatheredStage[] stages)
    {
        var doubts = stages
            .SelectMany(stage => stage.Findings)
            .Where(finding => finding.Severity != Severity.Note)
            .ToList();
        var reason = stages.Select(stage => stage.Failure).FirstOrDefault(failure => failure is not null);
        var status =
            reason is not null ? Standing.NoResult
            : doubts.Exists(finding => finding.Severity == Severity.Failure) ? Standing.FailedGate
            : doubts.Count > 0 ? Standing.Doubtful
            : Standing.Ok;
        return new GroupRow(
            status,
            doubts.Count > 0 ? string.Join(' ', doubts.Select(finding => finding.Code).Distinct()) : null,
            reason
        );
    }

    /// <summary>Where several stages have the table, a column 'stage' tells them apart.</summary>
    private static Table? Stacked(IReadOnlyList<GatheredStage> parts, string table)
    {
        var having = parts
            .Where(part => part.Tables.Has(table))
            .Select(part => (Stage: part.Id.Split('[')[0], part.Labels, Table: part.Tables.Table(table)))
            .ToList();
        var isMixed = having.Exists(part => part.Stage != having[0].Stage);
        return having.Count == 0
            ? null
            : Stack(
                having.ConvertAll(part =>
                    (
                        isMixed
                            ? part
                                .Labels.Prepend(new("stage", part.Stage))
                                .DistinctBy(label => label.Key)
                                .ToDictionary()
                            : part.Labels,
                        part.Table
                    )
                )
            );
    }

    /// <summary>Every label comes first, and is empty where an instance lacks it.</summary>
    private static Table Stack(List<(IReadOnlyDictionary<string, string> Labels, Table Table)> parts)
    {
        var names = parts.SelectMany(part => part.Labels.Keys).Distinct().ToList();
        return Table.Stack(
            parts.Select(part => new Table([
                .. names
                    .Where(name => part.Table.Find(name) is null)
                    .Select(name =>
                        Column.OfText(name, Enumerable.Repeat(part.Labels.GetValueOrDefault(name), part.Table.RowCount))
                    ),
                .. part.Table.Columns,
            ]))
        );
    }

    private sealed record GroupRow(Standing Status, string? Findings, string? Reason);
}
