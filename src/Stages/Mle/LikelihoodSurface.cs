using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>The surface whose cost is the negative log likelihood.</summary>
internal sealed class LikelihoodSurface(ILikelihoodGroup group) : Surface(group)
{
    private const double SearchTolerance = 1e-8;

    /// <summary>The many searches along a profile need only place an interval's end, so they stop sooner.</summary>
    private const double ProfileTolerance = 1e-5;

    private readonly Func<double[], double> logLikelihood = group.CreateLogLikelihood();

    /// <summary>The information at the optimum, once known. It saves most steps of a profile's searches.</summary>
    private double[,]? curvature;

    public override double CriticalValue => Normal.Quantile(0.975);

    public override Minimum Minimise(double[] start, Box box)
    {
        var tolerance = curvature is null ? SearchTolerance : ProfileTolerance;
        return new QuasiNewton(Cost, box).Minimise(start, tolerance, curvature);
    }

    public override double LogLikelihood(Minimum fit) => -fit.Cost;

    public override double ProfileLimit(Minimum fit) => fit.Cost + CriticalValue * CriticalValue / 2;

    public override double[,] Information(Minimum fit, bool[] isFree)
    {
        curvature = Curvature.Hessian(Cost, Coordinates.Box, fit.Point, isFree);
        return curvature;
    }

    private double Cost(double[] point) => -logLikelihood(Coordinates.ToValues(point));
}
