using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Calibration;

/// <summary>
/// Lets a stage run outside the engine, with a model as its only input. Its tables and findings are kept in memory,
/// and its figures and conclusions are dropped.
/// </summary>
internal sealed class InMemoryContext(IModel model, Seed seed, Workers workers) : IStageContext
{
    public const string ModelPort = "model";

    private readonly TableSet tables = [];

    public List<Finding> Findings { get; } = [];

    public Seed Seed => seed;

    public Workers Workers => workers;

    public ITableSource Written => tables;

    public bool Has(string port) => port == ModelPort;

    public Table Table(string port) => throw new NotSupportedException();

    public TContract Model<TContract>(string port)
        where TContract : IModel => (TContract)model;

    public IReadOnlyList<GatheredStage> Gathered(string port) => [];

    public void Write(string name, Table table) => tables[name] = table;

    public void Report(Finding finding) => Findings.Add(finding);

    public void Draw(Figure figure) { }

    public void Conclude(IReadOnlyList<string> statements, IReadOnlyList<Estimate> estimates) { }

    public void Progress(double share, string activity) => workers.Cancellation.ThrowIfCancellationRequested();
}
