using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>
/// Computes <see cref="SerialErrors.LogLikelihood"/> for many values of rho. Pairs whose predecessors are equally far
/// back share one correlation, so five sums for each length of gap are all that it needs. One thread uses it at a time.
/// </summary>
internal sealed class SerialErrorSums
{
    private readonly SerialErrors.Link[] links;
    private readonly Gap[] gaps;
    private readonly Gap[] gapOfPair;

    public SerialErrorSums(Stock stock, int? yearStep)
    {
        links = new SerialErrors(stock, yearStep).Links;
        gaps = [.. links.GroupBy(link => link.Steps).Select(alike => new Gap(alike.Key, alike.Count()))];
        gapOfPair = Array.ConvertAll(links, link => gaps.First(gap => gap.Steps == link.Steps));
    }

    public IReadOnlyList<Gap> Gaps => gaps;

    /// <summary>Takes the sums of the errors, which are the residuals less ln R*.</summary>
    public void Set(ReadOnlySpan<double> residuals, double logRStar)
    {
        foreach (var gap in gaps)
            gap.Clear();
        for (var i = 0; i < residuals.Length; i++)
        {
            var link = links[i];
            var previousError = link.Exists ? residuals[link.Previous] - logRStar : 0;
            gapOfPair[i].Add(residuals[i] - logRStar, previousError);
        }
    }

    /// <summary>The log likelihood at the best sigma.</summary>
    /// <param name="fitsRStar">Whether to use <see cref="SerialErrors.BestLogRStar"/> in place of the one set.</param>
    public double LogLikelihood(double rho, bool fitsRStar)
    {
        var squares = 0.0;
        var sum = 0.0;
        var weight = 0.0;
        var logDeterminant = 0.0;
        foreach (var gap in gaps)
        {
            var c = SerialErrors.Correlation(rho, gap.Steps);
            squares += (gap.Squares - 2 * c * gap.Products + c * c * gap.PreviousSquares) / (1 - c * c);
            sum += (gap.Errors - c * gap.PreviousErrors) / (1 + c);
            weight += gap.Pairs * (1 - c) / (1 + c);
            if (c != 0)
                logDeterminant += gap.Pairs * Portable.Log(1 - c * c);
        }

        // The best ln R* lies sum / weight from the one set, and moving it there takes this much off the squares.
        if (fitsRStar)
            squares -= sum * sum / weight;

        var sumOfSquares = Math.Max(LognormalErrors.LeastSumOfSquares, squares);
        return LognormalErrors.LogLikelihood(sumOfSquares, links.Length) - 0.5 * logDeterminant;
    }

    /// <summary>The log likelihood at the best R*, sigma and rho.</summary>
    public double BestLogLikelihood(ReadOnlySpan<double> residuals)
    {
        // Any ln R* will do to start from, and one near the residuals keeps the sums' digits.
        Set(residuals, residuals[0]);
        return SerialErrors.AtBestRho(rho => LogLikelihood(rho, fitsRStar: true));
    }

    /// <summary>
    /// Sums over the pairs whose predecessors are so many steps back, or with 0 steps, that have none.
    /// </summary>
    public sealed class Gap(int steps, int pairs)
    {
        public int Steps => steps;

        public int Pairs => pairs;

        public double Errors { get; private set; }

        public double PreviousErrors { get; private set; }

        public double Squares { get; private set; }

        public double PreviousSquares { get; private set; }

        public double Products { get; private set; }

        public void Clear()
        {
            Errors = 0;
            PreviousErrors = 0;
            Squares = 0;
            PreviousSquares = 0;
            Products = 0;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double error, double previousError)
        {
            Errors += error;
            PreviousErrors += previousError;
            Squares += error * error;
            PreviousSquares += previousError * previousError;
            Products += error * previousError;
        }
    }
}
