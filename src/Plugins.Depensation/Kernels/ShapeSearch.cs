using Pipeline.Numerics.Optimisation;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>A shape, and how badly it fits a stock.</summary>
internal readonly record struct ShapeFit(Shape Shape, double Cost);

/// <summary>
/// The search over z at one q, for <see cref="ProfileLikelihood.LogProfile"/>. The cost can have several minima, or
/// one at an end, so it scans a few shapes and then refines every dip. All stocks and threads share those shapes.
/// </summary>
internal sealed class ShapeSearch
{
    private const int Nodes = 27;
    private const int LastNode = Nodes - 1;

    /// <summary>How far inside an end to look for a dip, in nodes.</summary>
    private const double StepInwards = 0.01;

    /// <summary>How closely to find the bottom of a dip, in nodes.</summary>
    private const double Precision = 2e-3;

    private readonly Func<double, Shape> shapeAtPosition;
    private readonly Shape[] nodeShapes;

    public ShapeSearch(Curve curve, double q)
    {
        shapeAtPosition = curve.ShapesWith(q);
        nodeShapes = [.. Enumerable.Range(0, Nodes).Select(node => ShapeAt(node))];
    }

    /// <summary>The shape of least cost.</summary>
    public ShapeFit Minimise(Func<Shape, double> cost)
    {
        Span<double> scan = stackalloc double[Nodes];
        for (var node = 0; node < Nodes; node++)
            scan[node] = cost(nodeShapes[node]);

        var trials = new Trials(this, cost);
        for (var node = 0; node < Nodes; node++)
        {
            if (!IsDip(scan, node))
                continue;

            trials.Record(nodeShapes[node], scan[node]);
            if (MayHaveLowerNearby(trials, node, scan[node]))
                trials.Refine(Math.Max(0, node - 1), Math.Min(LastNode, node + 1));
        }

        return trials.Best;
    }

    /// <summary>Whether neither neighbour costs less. Of a run of equal costs, only the first is a dip.</summary>
    private static bool IsDip(ReadOnlySpan<double> scan, int node)
    {
        if (node > 0 && scan[node] >= scan[node - 1])
            return false;
        if (node < LastNode && scan[node] > scan[node + 1])
            return false;
        return true;
    }

    /// <summary>At an end of the range, one small step inwards shows whether the dip's bottom lies within.</summary>
    private static bool MayHaveLowerNearby(Trials trials, int node, double nodeCost) =>
        node switch
        {
            0 => trials.Try(StepInwards) < nodeCost,
            LastNode => trials.Try(LastNode - StepInwards) < nodeCost,
            _ => true,
        };

    /// <summary>
    /// The shape at a node, or between two. Position is quadratic in the node, which puts the nodes nine times as close
    /// at low z, where the curve changes fastest, as at high z.
    /// </summary>
    private Shape ShapeAt(double node) => shapeAtPosition(node / LastNode * (0.2 + 0.8 * node / LastNode));

    /// <summary>Keeps the best of all the shapes that one search tries.</summary>
    private sealed class Trials(ShapeSearch search, Func<Shape, double> cost)
    {
        public ShapeFit Best { get; private set; } = new(search.nodeShapes[0], double.PositiveInfinity);

        public void Record(Shape shape, double shapeCost)
        {
            if (shapeCost < Best.Cost)
                Best = new ShapeFit(shape, shapeCost);
        }

        /// <summary>Records the shape at a point among the nodes, and returns its cost.</summary>
        public double Try(double node)
        {
            var shape = search.ShapeAt(node);
            var shapeCost = cost(shape);
            Record(shape, shapeCost);
            return shapeCost;
        }

        /// <summary>
        /// Searches between two nodes. Every shape tried is recorded, so the search's answer is not needed.
        /// </summary>
        public void Refine(int lowNode, int highNode) =>
            LineSearch.Maximise(node => -Try(node), lowNode, highNode, Precision);
    }
}
