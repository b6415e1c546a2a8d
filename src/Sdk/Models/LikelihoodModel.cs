using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Sampling;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Stages;

namespace Pipeline.Sdk.Models;

/// <summary>
/// The shortest way to a model: a few parameters with priors, and each observation's likelihood. Deriving from this gives
/// <c>mle</c>, <c>mcmc</c>, <c>diagnostics</c> and <c>compare</c>.
/// </summary>
public abstract class LikelihoodModel : IGroupedModel, IPointwiseModel
{
    /// <summary>The label of its one group, which no quantity's name carries.</summary>
    internal const string Whole = "the model";

    /// <summary>The share of an unbounded prior that lies past each end of <c>mle</c>'s search.</summary>
    private const double Tail = 1e-9;

    /// <summary>Their priors are independent. <c>mle</c> takes only its bounds from them.</summary>
    public abstract IReadOnlyList<Parameter> Parameters { get; }

    public abstract IReadOnlyList<DataPoint> Points { get; }

    /// <summary>The quantities that <see cref="Derive"/> gives, in its order.</summary>
    public virtual IReadOnlyList<Quantity> Derived => [];

    public IReadOnlyList<Quantity> Quantities =>
        field ??= [.. Parameters.Select(parameter => parameter.Quantity), .. Derived];

    string IGroupedModel.GroupName => "fit";

    IReadOnlyList<IGroup> IGroupedModel.Groups => [new Group(this)];

    private int[] Free =>
        field ??= [.. Enumerable.Range(0, Parameters.Count).Where(i => Parameters[i].Prior.Fixed is null)];

    /// <summary>How each of <see cref="Points"/> is fitted. An impossible value has a log likelihood of negative infinity.</summary>
    /// <param name="draw">Begins with the parameters' values.</param>
    public abstract PointFit[] Fit(double[] draw);

    public virtual double[] Derive(double[] parameters) => [];

    public virtual IReadOnlyList<string> Conclude(IReadOnlyDictionary<string, Estimate> estimates) => [];

    public virtual IEnumerable<Figure> Figures(ITableSource results) => [];

    IChain IBayesianModel.StartChain(RandomStream random) => new Chain(this, random);

    IEnumerable<Finding> IBayesianModel.Review(IReadOnlyList<double[]> draws) =>
        Free.Select(i => Parameters[i].Doubt(test => draws.Average(draw => test(draw[i]) ? 1.0 : 0))).OfType<Finding>();

    private double LogLikelihood(double[] values) =>
        Fit(values).Sum(point => point.LogLikelihood) is var sum && double.IsFinite(sum)
            ? sum
            : double.NegativeInfinity;

    private double[] Complete(IEnumerable<double> free)
    {
        double[] values = [.. Parameters.Select(parameter => parameter.Prior.Fixed ?? 0)];
        foreach (var (index, value) in Free.Zip(free))
            values[index] = value;
        return values;
    }

    /// <summary>Values from standard normal scores, on which every prior is the same and has no bounds.</summary>
    private double[] FromScores(double[] scores) =>
        Complete(Free.Zip(scores, (i, z) => Parameters[i].Prior.Quantile(Math.Clamp(Normal.Cdf(z), 1e-15, 1 - 1e-15))));

    /// <summary>The likeliest of some draws from the priors. More are tried only if all of those are impossible.</summary>
    private double[] Start(int tries, RandomStream random)
    {
        var (best, highest) = ((double[]?)null, double.NegativeInfinity);
        for (var i = 0; i < tries || (best is null && i < 20_000); i++)
        {
            var scores = new double[Free.Length];
            random.FillNormal(scores);
            if (LogLikelihood(FromScores(scores)) is var value && value > highest)
                (best, highest) = (scores, value);
        }

        return best
            ?? throw new InputException(
                null,
                "no draw from the priors can give these data. Check the data's units, and widen the priors."
            );
    }

    private sealed class Group(LikelihoodModel model) : ILikelihoodGroup
    {
        public string Label => Whole;

        public int ObservationCount => model.Points.Count;

        public IReadOnlyList<FreeParameter> Parameters { get; } =
            model.FromScores(model.Start(500, new Seed(0).Open())) is var start
                ? [.. model.Free.Select(i => Search(model.Parameters[i], start[i]))]
                : [];

        public Func<double[], double> CreateLogLikelihood() => free => model.LogLikelihood(model.Complete(free));

        public IEnumerable<KeyValuePair<Quantity, double>> Derive(double[] values) =>
            model.Complete(values) is var all
                ? model
                    .Quantities.Zip([.. all, .. model.Derive(all)], KeyValuePair.Create)
                    .Where((_, i) => !model.Free.Contains(i))
                : [];

        private static FreeParameter Search(Parameter parameter, double start)
        {
            var prior = parameter.Prior;
            var (lower, upper) = (
                prior.Lowest is var least && double.IsFinite(least) && least != 0 ? least : prior.Quantile(Tail),
                double.IsFinite(prior.Highest) ? prior.Highest : prior.Quantile(1 - Tail)
            );
            var (low, high) = (prior.Quantile(0.25), prior.Quantile(0.75));
            return new FreeParameter(parameter.Quantity, lower, upper, start)
            {
                IsLog = lower > 0,
                Spread = (lower > 0 ? Portable.Log(high / low) : high - low) / 2,
            };
        }
    }

    private sealed class Chain : IChain, IBlock
    {
        private readonly LikelihoodModel model;
        private (double[] Scores, double LogDensity) current;
        private (double[] Scores, double LogDensity) proposed;

        public Chain(LikelihoodModel model, RandomStream random)
        {
            this.model = model;
            current = At(model.Start(50, random));
            var all = Update.Metropolis("parameters", this, [.. model.Free.Select(_ => 0.1)]);
            Updates = [.. model.Free.Select(_ => all)];
        }

        public IReadOnlyList<Update> Updates { get; }

        public void Read(Span<double> position) => current.Scores.CopyTo(position);

        public double Propose(ReadOnlySpan<double> position) =>
            (proposed = At(position.ToArray())).LogDensity - current.LogDensity;

        public void Accept() => current = proposed;

        public void Record(Span<double> draw)
        {
            var values = model.FromScores(current.Scores);
            values.CopyTo(draw);
            model.Derive(values).CopyTo(draw[values.Length..]);
        }

        private (double[], double) At(double[] scores) =>
            (scores, model.LogLikelihood(model.FromScores(scores)) - scores.Sum(z => z * z) / 2);
    }
}
