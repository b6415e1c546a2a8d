namespace Pipeline.Numerics.Optimisation;

/// <summary>Follows the best fit as one coordinate is moved away from the optimum, to where the fit is just rejected.</summary>
/// <param name="minimise">The best fit from a start, within a box.</param>
/// <param name="limit">The cost at the interval's ends.</param>
internal sealed class Profile(Func<double[], Box, Minimum> minimise, Box box, Minimum best, double limit)
{
    private const int MostSteps = 60;
    private const double Tolerance = 1e-4;

    /// <summary>The lowest cost met on the way, which shows if the optimum was only a local one.</summary>
    public Minimum Lowest
    {
        get => field ?? best;
        private set;
    }

    /// <summary>The end of the interval on the side of <paramref name="step"/>, a guess at its distance. NaN if it lies past the bound.</summary>
    public double End(int index, double step)
    {
        var bound = step < 0 ? box.Lower[index] : box.Upper[index];
        var inside = best;
        for (var i = 0; i < MostSteps && inside.Point[index] != bound; i++)
        {
            var trial = At(index, Math.Clamp(inside.Point[index] + step, box.Lower[index], box.Upper[index]), inside);
            if (Reach(trial) >= 1)
                return Narrow(index, inside, trial);

            var slope = (Reach(trial) - Reach(inside)) / Math.Abs(step);
            step = Math.CopySign(
                Math.Min(2 * Math.Abs(step), slope > 0 ? (1.02 - Reach(trial)) / slope : double.MaxValue),
                step
            );
            inside = trial;
        }

        return double.NaN;
    }

    /// <summary>0 at the optimum and 1 at the limit, and linear between them if the cost is quadratic.</summary>
    private double Reach(Minimum fit) => Math.Sqrt(Math.Max(0, fit.Cost - best.Cost) / (limit - best.Cost));

    private Minimum At(int index, double value, Minimum from)
    {
        var fit = minimise(from.Point, box.Fixing(index, value));
        Lowest = fit.Cost < Lowest.Cost ? fit : Lowest;
        return fit;
    }

    /// <summary>False position, with a bisection every third step in case it creeps.</summary>
    private double Narrow(int index, Minimum inside, Minimum outside)
    {
        for (var i = 1; ; i++)
        {
            var share = double.IsFinite(outside.Cost) ? (1 - Reach(inside)) / (Reach(outside) - Reach(inside)) : 0.5;
            var width = outside.Point[index] - inside.Point[index];
            if (Math.Min(1 - Reach(inside), Reach(outside) - 1) < Tolerance || Math.Abs(width) < 1e-7 || i == MostSteps)
                return inside.Point[index] + share * width;

            var trial = At(index, inside.Point[index] + (i % 3 == 0 ? 0.5 : share) * width, inside);
            (inside, outside) = Reach(trial) < 1 ? (trial, outside) : (inside, trial);
        }
    }
}
