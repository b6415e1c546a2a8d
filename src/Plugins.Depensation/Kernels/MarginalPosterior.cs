using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// A taxon's posterior from its stocks' <see cref="MarginalLikelihood"/>. The stocks share a distribution of z as well
/// as a beta, so equations 16 to 18 are each summed over both.
/// </summary>
internal sealed class MarginalPosterior : TaxonPosterior
{
    /// <summary>
    /// A point with less weight counts as having none. No one stock can make up for that, since its likelihood is at
    /// least <see cref="SurfaceIntegrator.LeastLikelihood"/>.
    /// </summary>
    private const double LeastWeight = 1e-130;

    /// <summary>Quantiles of the mean are read off the grid. The rest are only summed over, and need fewer.</summary>
    private static readonly Axes<int> Steps = new(Mean: 48, Spread: 16, CompensationMean: 24, CompensationLogSd: 10);

    private readonly SurfaceIntegrator integrator;
    private readonly Matrix[] surfaces;
    private readonly JointGrid joint;

    private MarginalPosterior(
        SurfaceIntegrator integrator,
        Matrix[] surfaces,
        JointGrid joint,
        BetaGrid betas,
        Hyperprior hyperprior
    )
        : base(integrator.Cells, betas, hyperprior)
    {
        this.integrator = integrator;
        this.surfaces = surfaces;
        this.joint = joint;
    }

    /// <summary>The distributions of z on the grid.</summary>
    public TaxonCompensation[] Compensations => joint.Compensations.Points;

    /// <summary>The posterior weight of each of <see cref="Compensations"/>.</summary>
    public double[] CompensationWeights =>
        [.. Enumerable.Range(0, JointWeights.Rows).Select(row => JointWeights.Row(row).ToArray().Sum())];

    // These two are made when first needed, since a simulation may want only the predictive distribution.
    private Matrix JointWeights => field ??= WeighJointGrid();

    private Matrix ChancesByBeta => field ??= Matrix.OfRows(joint.Chances);

    /// <param name="surfaces">Each stock's, from the integrator.</param>
    public static MarginalPosterior Fit(
        SurfaceIntegrator integrator,
        Matrix[] surfaces,
        Hyperprior hyperprior,
        Workers workers
    )
    {
        var region = JointRegion.Find(integrator, surfaces, workers);
        var joint = new JointGrid(integrator, surfaces, region, Steps, workers);
        var logLikelihoods = SumOverCompensations(joint.LogLikelihoods);
        HyperPoint[] points =
        [
            .. joint.Betas.Select((beta, i) => new HyperPoint(beta, joint.Chances[i], logLikelihoods[i])),
        ];
        var betas = new BetaGrid(points, region.Mean.Width / Steps.Mean, region.Spread.Width / Steps.Spread);
        return new MarginalPosterior(integrator, surfaces, joint, betas, hyperprior);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override MemberPosterior OfMember(int stock)
    {
        using var likelihoods = joint.Compensations.Likelihoods(surfaces[stock]);

        // Dividing the posterior by the stock's own factor leaves the posterior from the others.
        using var weightsWithout = joint.Marginals(likelihoods);
        var elements = weightsWithout.Elements;
        var weights = JointWeights.Elements;
        for (var i = 0; i < elements.Length; i++)
            elements[i] = weights[i] / elements[i];

        var predictiveWithout = Mix(Cells.Normalised(weightsWithout.ColumnSums()));
        return new MemberPosterior(StockPosterior(weightsWithout, likelihoods), predictiveWithout);
    }

    /// <summary>Equation 18, for a stock that was kept out of the taxon.</summary>
    public double[] OfNewStock(Stock stock)
    {
        using var surface = integrator.SurfaceOf(stock);
        using var likelihoods = joint.Compensations.Likelihoods(surface);
        return StockPosterior(JointWeights, likelihoods);
    }

    /// <summary>Each beta's log likelihood, with the distribution of z integrated out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] SumOverCompensations(Matrix logLikelihoods)
    {
        var highest = logLikelihoods.Row(0).ToArray();
        for (var row = 1; row < logLikelihoods.Rows; row++)
        {
            var elements = logLikelihoods.Row(row);
            for (var beta = 0; beta < highest.Length; beta++)
                highest[beta] = Math.Max(highest[beta], elements[beta]);
        }

        using var relative = LikelihoodsOver(logLikelihoods, highest);
        return [.. relative.ColumnSums().Zip(highest, (sum, logScale) => logScale + Portable.Log(sum))];
    }

    /// <summary>The likelihoods, each over a divisor for its beta.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix LikelihoodsOver(Matrix logLikelihoods, double[] logDivisors)
    {
        var ratios = Matrix.OfZeros(logLikelihoods.Rows, logLikelihoods.Columns);
        for (var row = 0; row < ratios.Rows; row++)
        {
            var logs = logLikelihoods.Row(row);
            var logRatios = ratios.Row(row);
            for (var beta = 0; beta < logRatios.Length; beta++)
                logRatios[beta] = logs[beta] - logDivisors[beta];
        }

        Portable.ExpInPlace(ratios.Elements);
        return ratios;
    }

    /// <summary>The posterior of each point: its beta's, times that of its distribution of z given the beta.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Matrix WeighJointGrid()
    {
        var logLikelihoodsOfBetas = Array.ConvertAll(Grid.Points, point => point.LogLikelihood);
        var weights = LikelihoodsOver(joint.LogLikelihoods, logLikelihoodsOfBetas);
        for (var row = 0; row < weights.Rows; row++)
        {
            var elements = weights.Row(row);
            for (var beta = 0; beta < elements.Length; beta++)
            {
                var weight = elements[beta] * PointWeights[beta];
                elements[beta] = weight > LeastWeight ? weight : 0;
            }
        }

        return weights;
    }

    /// <summary>Equation 18 under each distribution of z, summed over them.</summary>
    /// <param name="weights">The posterior of the grid's points from the other stocks, up to a constant.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] StockPosterior(Matrix weights, Matrix likelihoods)
    {
        using var products = weights.Times(ChancesByBeta);
        var elements = products.Elements;
        var factors = likelihoods.Elements;
        for (var i = 0; i < elements.Length; i++)
            elements[i] *= factors[i];
        return Cells.Normalised(products.ColumnSums());
    }
}
