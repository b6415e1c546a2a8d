using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Threading;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>Something for each of the four hyperparameters of the marginal method.</summary>
/// <param name="Mean">For <see cref="TaxonBeta.Mean"/>.</param>
/// <param name="Spread">For <see cref="TaxonBeta.Spread"/>.</param>
/// <param name="CompensationMean">For <see cref="TaxonCompensation.Mean"/>.</param>
/// <param name="CompensationLogSd">For the log of <see cref="TaxonCompensation.Sd"/>.</param>
internal sealed record Axes<T>(T Mean, T Spread, T CompensationMean, T CompensationLogSd);

/// <summary>
/// A taxon's log likelihood at the midpoints of a grid over all four hyperparameters. Its matrices have a row for each
/// distribution of z, and a column for each beta.
/// </summary>
internal sealed class JointGrid
{
    /// <summary>The stocks are summed in this many batches, however many threads there are.</summary>
    private const int Batches = 8;

    private readonly Matrix chancesByCell;

    /// <param name="surfaces">Each stock's, from the integrator.</param>
    public JointGrid(
        SurfaceIntegrator integrator,
        Matrix[] surfaces,
        Axes<Interval> region,
        Axes<int> steps,
        Workers workers
    )
    {
        Betas =
        [
            .. from spread in region.Spread.Midpoints(steps.Spread)
            from mean in region.Mean.Midpoints(steps.Mean)
            select new TaxonBeta(mean, spread),
        ];
        var betaCells = new BetaCells(integrator.Cells.Count);
        Chances = Array.ConvertAll(Betas, beta => betaCells.Chances(beta.Distribution));
        chancesByCell = Matrix.OfColumns(Chances);

        var compensations =
            from logSd in region.CompensationLogSd.Midpoints(steps.CompensationLogSd)
            from mean in region.CompensationMean.Midpoints(steps.CompensationMean)
            select new TaxonCompensation(mean, Portable.Exp(logSd));
        Compensations = new CompensationGrid([.. compensations], integrator);

        LogLikelihoods = SumOverStocks(surfaces, workers);
        AddLogWeights(steps);
    }

    public TaxonBeta[] Betas { get; }

    /// <summary>Equation 12, by beta and cell.</summary>
    public double[][] Chances { get; }

    public CompensationGrid Compensations { get; }

    /// <summary>Each includes the log of its row's weight in a sum over the distributions of z.</summary>
    public Matrix LogLikelihoods { get; }

    /// <summary>A stock's integral over q in equation 16, at each point of the grid.</summary>
    /// <param name="likelihoods">From <see cref="CompensationGrid.Likelihoods"/>.</param>
    public Matrix Marginals(Matrix likelihoods) => likelihoods.Times(chancesByCell);

    /// <summary>
    /// A midpoint's weight, with the Euler-Maclaurin correction for the slope at each end. It matters because the
    /// likelihood can still be rising steeply where the hyperprior of z ends.
    /// </summary>
    private static double Weight(int step, int steps) =>
        Math.Min(step, steps - 1 - step) switch
        {
            0 => 26.0 / 24,
            1 => 21.0 / 24,
            2 => 25.0 / 24,
            _ => 1,
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLogWeights(Axes<int> steps)
    {
        for (var row = 0; row < LogLikelihoods.Rows; row++)
        {
            var (sdStep, meanStep) = Math.DivRem(row, steps.CompensationMean);
            var weight = Weight(meanStep, steps.CompensationMean) * Weight(sdStep, steps.CompensationLogSd);
            var logWeight = Portable.Log(weight);
            foreach (ref var logLikelihood in LogLikelihoods.Row(row))
                logLikelihood += logWeight;
        }
    }

    private Matrix SumOverStocks(Matrix[] surfaces, Workers workers)
    {
        var batches = surfaces.Chunk((surfaces.Length + Batches - 1) / Batches).ToArray();
        var total = Matrix.OfZeros(Compensations.Points.Length, Betas.Length);
        foreach (var ofBatch in workers.Map(batches.Length, batch => SumOverBatch(batches[batch], workers)))
        {
            total.Add(ofBatch);
            ofBatch.Dispose();
        }

        return total;
    }

    private Matrix SumOverBatch(Matrix[] surfaces, Workers workers)
    {
        var total = Matrix.OfZeros(Compensations.Points.Length, Betas.Length);
        foreach (var surface in surfaces)
        {
            workers.Cancellation.ThrowIfCancellationRequested();
            using var likelihoods = Compensations.Likelihoods(surface);
            using var marginals = Marginals(likelihoods);
            Portable.LogInPlace(marginals.Elements);
            total.Add(marginals);
        }

        return total;
    }
}
