using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace Pipeline.Numerics.Optimisation;

/// <summary>
/// Brent's search for a peak (1973, chapter 5). It steps to the vertex of the parabola through the three best points,
/// and takes a golden section when that stalls. Models run it in their inner loops, so it is an inlined struct.
/// </summary>
internal struct PeakSearch
{
    /// <summary>The shorter part of a golden section, about 0.382.</summary>
    private const double GoldenShare = 2 - Constants.GoldenRatio;

    /// <summary>
    /// A function is flat at its peak, so the peak can be placed to only half the digits of a double.
    /// </summary>
    private const double RelativeTolerance = 1e-8;

    /// <summary>The tolerance is at least this share of the first interval, which matters for a peak at zero.</summary>
    private const double LeastShareOfInterval = 1e-11;

    private readonly Func<double, double> function;
    private readonly double absoluteTolerance;
    private double low;
    private double high;
    private CurvePoint best;
    private CurvePoint second;
    private CurvePoint third;
    private double step;
    private double earlierStep;

    public PeakSearch(Func<double, double> function, double low, double high, double precision)
    {
        this.function = function;
        this.low = low;
        this.high = high;
        absoluteTolerance = Math.Max(precision, LeastShareOfInterval * (high - low));
        best = CurvePoint.On(function, low + GoldenShare * (high - low));
        second = best;
        third = best;
    }

    public readonly double Best => best.X;

    public readonly bool IsDone => Math.Max(best.X - low, high - best.X) <= 2 * Tolerance;

    private readonly double Tolerance => RelativeTolerance * Math.Abs(best.X) + absoluteTolerance;

    /// <summary>Tries one more point, and narrows the interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step()
    {
        ChooseStep();

        // A point any nearer to the best one could not be told from it.
        var length = Math.Max(Math.Abs(step), Tolerance);
        var trial = CurvePoint.On(function, best.X + Math.CopySign(length, step));
        if (trial.Y >= best.Y)
            ReplaceBest(trial);
        else
            KeepBest(trial);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ChooseStep()
    {
        var toFartherEnd = best.X < (low + high) / 2 ? high - best.X : low - best.X;
        var toVertex = StepToVertex();

        // The parabola is trusted only while its steps halve every second time and stay in the interval.
        var isShrinking = Math.Abs(earlierStep) > Tolerance && Math.Abs(toVertex) < Math.Abs(earlierStep) / 2;
        var isInside = best.X + toVertex > low && best.X + toVertex < high;
        if (isShrinking && isInside)
        {
            earlierStep = step;
            step = toVertex;
        }
        else
        {
            earlierStep = toFartherEnd;
            step = GoldenShare * toFartherEnd;
        }

        var clearance = Math.Min(best.X + step - low, high - best.X - step);
        if (clearance < 2 * Tolerance)
            step = Math.CopySign(Tolerance, toFartherEnd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly double StepToVertex()
    {
        var r = (best.X - second.X) * (best.Y - third.Y);
        var q = (best.X - third.X) * (best.Y - second.Y);
        return ((best.X - second.X) * r - (best.X - third.X) * q) / (2 * (q - r));
    }

    /// <summary>The trial is the best point so far, so the former best becomes an end of the interval.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ReplaceBest(CurvePoint trial)
    {
        if (trial.X < best.X)
            high = best.X;
        else
            low = best.X;

        third = second;
        second = best;
        best = trial;
    }

    /// <summary>The trial is worse than the best, so it becomes an end, and perhaps a point of the parabola.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void KeepBest(CurvePoint trial)
    {
        if (trial.X < best.X)
            low = trial.X;
        else
            high = trial.X;

        if (trial.Y >= second.Y || second.X == best.X)
        {
            third = second;
            second = trial;
        }
        else if (trial.Y >= third.Y || third.X == best.X || third.X == second.X)
        {
            third = trial;
        }
    }
}
