using Pipeline.Numerics.Optimisation;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>
/// The cost that a group's fit minimises, and how that cost gives a likelihood and intervals. Points are in search
/// coordinates. One thread uses a surface at a time.
/// </summary>
internal abstract class Surface(IGroup group)
{
    public Coordinates Coordinates { get; } = new(group.Parameters);

    /// <summary>The half-width of a 95% interval, in standard errors.</summary>
    public abstract double CriticalValue { get; }

    public static Surface Of(IGroup group) =>
        group switch
        {
            ILeastSquaresGroup squares => new SquaresSurface(squares),
            ILikelihoodGroup likelihood => new LikelihoodSurface(likelihood),
            _ => throw new NotSupportedException("A group must be an ILikelihoodGroup or an ILeastSquaresGroup."),
        };

    public abstract Minimum Minimise(double[] start, Box box);

    public abstract double LogLikelihood(Minimum fit);

    /// <summary>The cost at the ends of a 95% profile interval. NaN if the fit cannot measure its own error.</summary>
    public abstract double ProfileLimit(Minimum fit);

    /// <summary>The information matrix, whose inverse is the covariance of the coordinates that are free.</summary>
    public abstract double[,] Information(Minimum fit, bool[] isFree);

    /// <summary>The residuals' standard deviation, for least squares. Otherwise it is NaN.</summary>
    public virtual double Sigma(Minimum fit) => double.NaN;
}
