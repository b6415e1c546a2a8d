using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Optimisation;
using Pipeline.Sdk.Models;

namespace Pipeline.Stages.Mle;

/// <summary>What a group's fit minimises, and how that cost turns into inference. One thread uses it at a time.</summary>
internal abstract class Surface(IGroup group)
{
    public Coordinates Coordinates { get; } = new(group.Parameters);

    public static Surface Of(IGroup group) =>
        group switch
        {
            ILeastSquaresGroup squares => new SquaresSurface(squares),
            ILikelihoodGroup likelihood => new LikelihoodSurface(likelihood),
            _ => throw new NotSupportedException("A group must be an ILikelihoodGroup or an ILeastSquaresGroup."),
        };

    public abstract Minimum Minimise(double[] start, Box box);

    public abstract double LogLikelihood(Minimum fit);

    /// <summary>The cost at the ends of a 95% profile interval. NaN if the fit says nothing of its own error.</summary>
    public abstract double Limit(Minimum fit);

    /// <summary>The 95% interval's half-width, in standard errors.</summary>
    public virtual double Reach => Normal.Quantile(0.975);

    public abstract double[,] Information(Minimum fit, bool[] isFree);

    /// <summary>The residuals' standard deviation, for least squares.</summary>
    public virtual double Sigma(Minimum fit) => double.NaN;
}

internal sealed class LikelihoodSurface(ILikelihoodGroup group) : Surface(group)
{
    private readonly Func<double[], double> logLikelihood = group.CreateLogLikelihood();

    /// <summary>The optimum's information, which saves the searches along a profile most of their steps.</summary>
    private double[,]? curvature;

    public override Minimum Minimise(double[] start, Box box) =>
        new QuasiNewton(Cost, box).Minimise(start, curvature is null ? 1e-8 : 1e-5, curvature);

    public override double LogLikelihood(Minimum fit) => -fit.Cost;

    public override double Limit(Minimum fit) => fit.Cost + Reach * Reach / 2;

    public override double[,] Information(Minimum fit, bool[] isFree) =>
        curvature = Curvature.Hessian(Cost, Coordinates.Box, fit.Point, isFree);

    private double Cost(double[] point) => -logLikelihood(Coordinates.Values(point));
}

/// <summary>The error variance is estimated, so intervals use Student's t, as R's nls does.</summary>
internal sealed class SquaresSurface(ILeastSquaresGroup group) : Surface(group)
{
    private readonly Predictor predict = group.CreatePredictor();

    /// <summary>The bootstrap overwrites these.</summary>
    public double[] Responses { get; } = [.. group.Responses];

    public override double Reach => Freedom > 0 ? Math.Sqrt(FisherF.Quantile(0.95, 1, Freedom)) : double.NaN;

    private int Freedom { get; } = group.ObservationCount - group.Parameters.Count;

    public LeastSquares Solver(Box box) => new(WriteResiduals, Responses.Length, box);

    public override Minimum Minimise(double[] start, Box box) => Solver(box).Minimise(start);

    public override double LogLikelihood(Minimum fit) =>
        double.IsNaN(Sigma(fit))
            ? double.NaN
            : -Responses.Length * (0.5 + Normal.LogRootTwoPi + 0.5 * Portable.Log(fit.Cost / Responses.Length));

    public override double Limit(Minimum fit) => fit.Cost + Reach * Reach * Sigma(fit) * Sigma(fit);

    public override double[,] Information(Minimum fit, bool[] isFree)
    {
        var information = Solver(Coordinates.Box).CrossProducts([.. fit.Point]);
        for (var cell = 0; cell < information.Length; cell++)
            information[cell / isFree.Length, cell % isFree.Length] /= Sigma(fit) * Sigma(fit);
        return information;
    }

    /// <summary>NaN if the curve passes through every point, which says nothing of the errors.</summary>
    public override double Sigma(Minimum fit) =>
        Freedom > 0 && fit.Cost > 1e-14 * Responses.Sum(response => response * response)
            ? Math.Sqrt(fit.Cost / Freedom)
            : double.NaN;

    public void WriteResiduals(ReadOnlySpan<double> point, Span<double> residuals)
    {
        predict(Coordinates.Values(point), residuals);
        for (var i = 0; i < residuals.Length; i++)
            residuals[i] = Responses[i] - residuals[i];
    }
}
