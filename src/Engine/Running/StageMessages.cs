using Pipeline.Engine.External.Sources;
using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Running;

/// <summary>
/// Puts a stage's errors and findings in terms of the user's files. This is done in each run and is never cached,
/// because the same table can come from another file, or from other rows of it.
/// </summary>
internal sealed class StageMessages(StageInputs inputs)
{
    /// <summary>Any more problems of one stage are only counted.</summary>
    private const int MostProblems = 30;

    private PlannedStage Stage => inputs.Stage;

    /// <summary>Whether an exception shows a defect in a plugin, and not something that the user can fix.</summary>
    public static bool IsPluginFault(Exception fault) =>
        fault is not (InputException or PipelineException or OutOfMemoryException);

    /// <summary>A place in a table or a file, as in "counts.csv, row 14, column 'date'".</summary>
    /// <param name="rowNumber">As the user counts it, from 1.</param>
    public static string Cell(string table, int? rowNumber, string? column)
    {
        var place = table;
        if (rowNumber is not null)
            place += $", row {rowNumber}";
        if (column is not null)
            place += $", column {Words.Quote(column)}";
        return place;
    }

    /// <summary>The findings as a manifest records them.</summary>
    public List<FindingRecord> Records(IEnumerable<Finding> findings) =>
        [.. findings.Concat(FetchFindings.Of(Stage.FetchedCopy?.Fetched)).Select(Record)];

    /// <summary>What to tell the user of an exception that stopped the stage.</summary>
    public PipelineException Explain(Exception fault) =>
        fault switch
        {
            PipelineException explained => explained,
            InputException refusal => ExplainRefusal(refusal),
            OutOfMemoryException => StageFailure(
                "memory ran out. Close other programs, lower --threads, or make the stage smaller."
            ),
            _ => ExplainPluginFault(fault),
        };

    private FindingRecord Record(Finding finding)
    {
        var place = finding.Place is null ? null : Locate(finding.Place);
        return FindingRecord.Of(finding, place);
    }

    private PipelineException ExplainRefusal(InputException refusal)
    {
        var problems = new List<Problem>();
        foreach (var problem in refusal.Problems.Take(MostProblems))
        {
            var place = problem.Place is null ? StageAt(Stage.At) : Locate(problem.Place);
            problems.Add(new Problem(place, problem.Message));
        }

        var leftOut = refusal.Problems.Count - MostProblems;
        if (leftOut > 0)
            problems.Add(new Problem(StageAt(Stage.At), $"and {Words.Count(leftOut, "more problem")}."));
        return new PipelineException(problems);
    }

    private PipelineException ExplainPluginFault(Exception fault)
    {
        var cause = fault.Message.TrimEnd('.');
        var suspects = Words.List(StageKeys.CodeOf(Stage).Select(code => code.Name), "or");
        return StageFailure(
            $"{Stage.Kind.Info.Name} stopped with {fault.GetType().Name}: {cause}. "
                + $"This is a fault in {suspects}: please report it to the authors."
        );
    }

    private PipelineException StageFailure(string message) => new(StageAt(Stage.At), message, ExitCode.StageFailed);

    private string StageAt(Position at) => $"{at}: stage '{Stage.Id}'";

    private string Locate(Place place)
    {
        var connection = place.Port is null ? null : inputs.Find(place.Port);
        if (connection is not null)
            return LocateInInput(place, connection);
        if (place.Setting is not null)
            return LocateInSetting(place, place.Setting);
        return StageAt(Stage.At);
    }

    private string LocateInInput(Place place, Connection connection)
    {
        if (connection.Table is null)
            return Cell($"stage '{connection}'", place.Row + 1, place.Column);

        var source = inputs.Source(connection);
        var groupRows = inputs.Rows(connection);
        if (groupRows is null)
            return source.Locate(connection.Table, place.Row, place.Column);

        // The stage saw only its group's rows, and counted within those.
        var row = place.Row;
        if (row is not null && row < groupRows.Count)
            row = groupRows[row.Value];
        var cell = source.Locate(connection.Table, row, place.Column);
        return $"{cell}, for {Stage.Labels.Group}";
    }

    private string LocateInSetting(Place place, string setting)
    {
        if (Stage.Files.TryGetValue(setting, out var file))
            return Cell(file.Shown, place.Row, place.Column);

        var at = YamlPaths.Nearest(Stage.Written, setting)?.At ?? Stage.At;
        return $"{StageAt(at)}, setting '{setting}'";
    }
}
