using Pipeline.Engine.Manifests;
using Pipeline.Engine.Storage;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Engine.Running;

/// <summary>Holds what a running stage writes, until it has returned.</summary>
internal sealed class StageContext(StageInputs inputs, Workers workers, Action<double, string> progress) : IStageContext
{
    private readonly Dictionary<string, Table> tables = [];
    private readonly List<Finding> findings = [];
    private readonly Lock writing = new();
    private Conclusion? conclusion;

    public Seed Seed => inputs.Stage.Seed ?? throw new InvalidOperationException("A stage that uses a seed must set IsRandom in its StageInfo.");

    public Workers Workers => workers;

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

    public void Report(Finding finding)
    {
        lock (writing)
            findings.Add(finding);
    }

    public void Conclude(IReadOnlyList<string> statements, IReadOnlyList<Estimate> estimates) => conclusion = new Conclusion(statements, estimates);

    public void Progress(double share, string activity)
    {
        workers.Cancellation.ThrowIfCancellationRequested();
        progress(double.IsNaN(share) ? 0 : Math.Clamp(share, 0, 1), activity);
    }

    /// <summary>Checks the stage's inputs, runs it, and hands each table to <paramref name="keep"/>, which gives its file's hash.</summary>
    public StageResult Run(Func<string, Table, string> keep)
    {
        var stage = inputs.Stage;
        CheckColumns();
        stage.Kind.Stage.CheckUntyped(stage.Settings, inputs);
        stage.Kind.Stage.RunUntyped(stage.Settings, this);

        var written = stage.Kind.Info.Outputs.Select(output => output.Name).Where(tables.ContainsKey).Select(name =>
            new StoredTable(name, tables[name].RowCount, keep(name, tables[name]), Hashes.Of(tables[name]), stage.Files.Count > 0 ? tables[name].Origin : null));
        return new StageResult([.. written], findings, conclusion);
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
