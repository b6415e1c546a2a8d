using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>An end is NaN if the data do not reach one within the bounds.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public static Interval None => new(double.NaN, double.NaN);
}

internal sealed record ParameterFit(Quantity Quantity)
{
    public double Value { get; init; } = double.NaN;

    public double Se { get; init; } = double.NaN;

    public Interval Hessian { get; init; } = Interval.None;

    public Interval Profile { get; init; } = Interval.None;

    public BootstrapSummary? Bootstrap { get; init; }

    public Interval Chosen(IntervalMethod method) =>
        method switch
        {
            IntervalMethod.Profile => Profile,
            IntervalMethod.Hessian => Hessian,
            _ => Bootstrap is null ? Interval.None : new Interval(Bootstrap.Lower, Bootstrap.Upper),
        };
}

/// <param name="Statistic">Twice the log of the likelihood ratio.</param>
internal sealed record HypothesisTest(string Hypothesis, double LogLikelihood, double Statistic, double PValue);

/// <summary>A doubt about a group or one of its parameters. Like doubts are reported together.</summary>
/// <param name="Message">With {0} for the subjects.</param>
internal sealed record Doubt(string Code, string Message, string Subject);

internal sealed record GroupFit(IGroup Group, IReadOnlyList<ParameterFit> Parameters, IReadOnlyList<Doubt> Doubts)
{
    public bool IsFitted => !double.IsNaN(Parameters[0].Value);

    public double LogLikelihood { get; init; } = double.NaN;

    public double Sigma { get; init; } = double.NaN;

    public int? StartsAgreeing { get; init; }

    public IReadOnlyList<HypothesisTest> Tests { get; init; } = [];
}
