using Pipeline.Engine.Manifests;
using Pipeline.Engine.Planning;
using Pipeline.Engine.Yaml;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Engine.Running;

/// <summary>
/// Puts a stage's errors and findings in the user's terms. This is done in each run and never cached,
/// because the same table can come from another file, or from other rows of it.
/// </summary>
internal sealed class StageMessages(StageInputs inputs)
{
    private const int MostProblems = 30;

    private PlannedStage Stage => inputs.Stage;

    public static bool IsPluginFault(Exception fault) =>
        fault is not (InputException or PipelineException or OutOfMemoryException);

    public FindingRecord Record(Finding finding) =>
        new(finding.Severity, finding.Code, finding.Message, finding.Place is { } place ? Locate(place) : null);

    public PipelineException Explain(Exception fault) =>
        fault switch
        {
            PipelineException known => known,
            InputException input => new([
                .. input
                    .Problems.Take(MostProblems)
                    .Select(problem => new Problem(
                        problem.Place is { } place ? Locate(place) : StagePlace(Stage.At),
                        problem.Message
                    )),
                .. input
                    .Problems.Skip(MostProblems)
                    .Take(1)
                    .Select(_ => new Problem(
                        StagePlace(Stage.At),
                        $"and {Words.Count(input.Problems.Count - MostProblems, "more problem")}."
                    )),
            ]),
            OutOfMemoryException => new(
                StagePlace(Stage.At),
                "memory ran out. Close other programs, lower --threads, or make the stage smaller.",
                ExitCode.StageFailed
            ),
            _ => new(
                StagePlace(Stage.At),
                $"{Stage.Kind.Info.Name} stopped with {fault.GetType().Name}: {fault.Message.TrimEnd('.')}. "
                    + $"This is a fault in {Words.List(StageKeys.CodeOf(Stage).Select(code => code.Name), "or")}: please report it to the authors.",
                ExitCode.StageFailed
            ),
        };

    public static string Cell(string table, int? row, string? column) =>
        table + (row is null ? "" : $", row {row}") + (column is null ? "" : $", column {Words.Quote(column)}");

    private string StagePlace(Position at) => $"{at}: stage '{Stage.Id}'";

    private string Locate(Place place)
    {
        if (place.Port is { } port && inputs.Find(port) is { } connection)
        {
            var rows = inputs.Rows(connection);
            var cell = connection.Table is { } table
                ? inputs
                    .Source(connection)
                    .Locate(table, place.Row is { } row && row < rows?.Count ? rows[row] : place.Row, place.Column)
                : Cell($"stage '{connection}'", place.Row + 1, place.Column);
            return rows is null ? cell : $"{cell}, for {Stage.Labels.Group}";
        }

        if (place.Setting is not { } setting)
            return StagePlace(Stage.At);
        return Stage.Files.TryGetValue(setting, out var file)
            ? Cell(file.Shown, place.Row, place.Column)
            : $"{StagePlace(YamlPaths.Nearest(Stage.Written, setting.Split('.'))?.At ?? Stage.At)}, setting '{setting}'";
    }
}
