using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>A 95% interval. An end is NaN if the data do not reach one within the parameter's bounds.</summary>
internal readonly record struct Interval(double Lower, double Upper)
{
    public static Interval None => new(double.NaN, double.NaN);
}

/// <summary>One quantity's estimate in one group, with each kind of error. What is not known is NaN.</summary>
internal sealed record ParameterFit(Quantity Quantity)
{
    public double Value { get; init; } = double.NaN;

    public double Se { get; init; } = double.NaN;

    public Interval Hessian { get; init; } = Interval.None;

    public Interval Profile { get; init; } = Interval.None;

    public BootstrapSummary? Bootstrap { get; init; }

    public Estimate ToEstimate(IntervalMethod method)
    {
        var interval = IntervalBy(method);
        return new Estimate
        {
            Parameter = Quantity.Name,
            Unit = Quantity.Unit,
            Value = Finite.OrNull(Value),
            Sd = Finite.OrNull(Se),
            Lower = Finite.OrNull(interval.Lower),
            Upper = Finite.OrNull(interval.Upper),
        };
    }

    private Interval IntervalBy(IntervalMethod method) =>
        method switch
        {
            IntervalMethod.Profile => Profile,
            IntervalMethod.Hessian => Hessian,
            _ => Bootstrap?.Interval ?? Interval.None,
        };
}
