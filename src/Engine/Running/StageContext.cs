using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Running;

/// <summary>Holds what a running stage writes, until it has returned.</summary>
internal sealed class StageContext(StageInputs inputs, Workers workers, Action<double, string> progress) : IStageContext
{
    private readonly TableSet tables = [];
    private readonly OrderedDictionary<string, Figure> figures = new(StringComparer.OrdinalIgnoreCase);
    private readonly List<Finding> findings = [];
    private readonly Lock writing = new();
    private Conclusion? conclusion;

    public Seed Seed =>
        inputs.Stage.Seed
        ?? throw new InvalidOperationException("A stage that uses a seed must set IsRandom in its StageInfo.");

    public Workers Workers => workers;

    public ITableSource Written => tables;

    public bool Has(string port) => inputs.Has(port);

    public Table Table(string port) => inputs.Table(port);

    public TContract Model<TContract>(string port)
        where TContract : IModel => inputs.Model<TContract>(port);

    public IReadOnlyList<GatheredStage> Gathered(string port) => inputs.Gathered(port);

    public void Write(string name, Table table)
    {
        if (StoredNames.Fault(name) is { } fault)
            throw new InvalidOperationException($"'{name}' cannot name a table. {fault}");
        if (!inputs.Stage.Kind.Info.Outputs.Any(output => output.Name == name))
            throw new InvalidOperationException($"The table '{name}' is not among the outputs of its StageInfo.");
        lock (writing)
            tables.Add(name, table);
    }

    public void Draw(Figure figure)
    {
        if (StoredNames.Fault(figure.Name) is { } fault)
            throw new InvalidOperationException($"'{figure.Name}' cannot name a figure. {fault}");
        lock (writing)
            figures.Add(figure.Name, figure);
    }

    public void Report(Finding finding)
    {
        lock (writing)
            findings.Add(finding);
    }

    public void Conclude(IReadOnlyList<string> statements, IReadOnlyList<Estimate> estimates) =>
        conclusion = new Conclusion(statements, estimates);

    public void Progress(double share, string activity)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        progress(double.IsNaN(share) ? 0 : Math.Clamp(share, 0, 1), activity);
    }

    /// <summary>Checks the stage's inputs, runs it, and hands over each table and figure for its file's hash.</summary>
    public StageResult Run(Func<Table, string> keepTable, Func<Figure, string> keepFigure)
    {
        var stage = inputs.Stage;
        CheckColumns();
        stage.Kind.Stage.CheckUntyped(stage.Settings, inputs);
        stage.Kind.Stage.RunUntyped(stage.Settings, this);

        var written = stage.Kind.Info.Outputs.Where(output => tables.ContainsKey(output.Name)).ToList();
        return new StageResult(
            [.. written.Select(output => Stored(output.Name, tables[output.Name]))],
            [
                .. figures
                    .Values.Where(figure => figure.Panels.Count > 0)
                    .Select(figure => new StoredFigure(figure.Name, figure.Caption, keepFigure(figure))),
            ],
            [
                .. written
                    .Where(output => output.ShownIn is not null)
                    .Select(output => ShownTable.Of(output, tables[output.Name])),
            ],
            findings,
            conclusion
        );

        StoredTable Stored(string name, Table table) =>
            new(name, table.RowCount, keepTable(table), Hashes.Of(table), stage.Files.Count > 0 ? table.Origin : null);
    }

    /// <summary>Reads all declared tables first, so that the user hears of every file's faults at once.</summary>
    private void CheckColumns()
    {
        var problems = new List<InputProblem>();
        foreach (var port in inputs.Stage.Kind.Info.Inputs.Where(port => port.RowType is not null && Has(port.Name)))
        {
            try
            {
                RowReader.Read(port.RowType!, Table(port.Name), port.Name);
                findings.AddRange(RowReader.NearMisses(port.RowType!, Table(port.Name), port.Name));
            }
            catch (InputException fault)
            {
                problems.AddRange(fault.Problems);
            }
        }

        InputException.ThrowIfAny(problems);
    }
}
