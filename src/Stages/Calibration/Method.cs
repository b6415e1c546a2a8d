using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Statistics;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Stages;
using Pipeline.Sdk.Tables;

namespace Pipeline.Stages.Calibration;

/// <summary>What one fit made of one quantity.</summary>
/// <param name="Draws">Null if the method gives none.</param>
internal sealed record Guess(double? Estimate, double? Lower, double? Upper, double[]? Draws)
{
    public static Guess Of(double[] draws)
    {
        var band = Band.Of(draws);
        return new Guess(band.Median, band.Lower, band.Upper, draws);
    }
}

/// <summary>A general stage, run in memory on a simulated model, so that what is judged is the very code that users run.</summary>
internal sealed record Method(string Name, Stage Stage, object? Settings)
{
    public bool Suits(IModel model) => Stage.Info.Inputs[0].Contract!.IsInstanceOfType(model);

    public (Dictionary<string, Guess> Guesses, IReadOnlyList<Finding> Findings) Fit(
        Replicate replicate,
        Seed seed,
        Workers workers
    )
    {
        var context = new Sandbox(replicate.Model, seed, workers);
        try
        {
            Stage.RunUntyped(Settings!, context);
        }
        catch (InputException)
        {
            return ([], [Finding.Warning("refused", "")]);
        }

        var guesses = context
            .Written.Rows<EstimateRow>("estimates")
            .Where(row => replicate.Truth.ContainsKey(row.Parameter))
            .ToDictionary(
                row => row.Parameter,
                row => new Guess(
                    row.Estimate,
                    row.Lower,
                    row.Upper,
                    context.Written.Has("draws")
                        ? context.Written.Table("draws").Find(row.Parameter)?.ToNumbers()
                        : null
                )
            );
        return (guesses, context.Findings);
    }

    private sealed class Sandbox(IModel model, Seed seed, Workers workers) : IStageContext
    {
        private readonly TableSet tables = [];

        public List<Finding> Findings { get; } = [];

        public Seed Seed => seed;

        public Workers Workers => workers;

        public ITableSource Written => tables;

        public bool Has(string port) => port == "model";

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
}
