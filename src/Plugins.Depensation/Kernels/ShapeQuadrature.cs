using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Model;

namespace Pipeline.Plugins.Depensation.Kernels;

/// <summary>A likelihood's integral over z at one q, shared out among the <see cref="Knots"/>.</summary>
/// <param name="Shares">Each knot's share, over the exponential of the log scale.</param>
internal readonly record struct KnotIntegral(double[] Shares, double LogScale);

/// <summary>
/// The integral over z at one q, by Simpson's rule on panels between every second knot. A panel is halved for as long
/// as the likelihood changes much across it, so a peak of any sharpness is resolved. All stocks and threads share the
/// shapes of the whole panels.
/// </summary>
internal sealed class ShapeQuadrature
{
    /// <summary>The change in log likelihood across a panel for which Simpson's rule errs by well under 1%.</summary>
    private const double TolerableChange = 1;

    /// <summary>How much more change is tolerated for each unit by which a panel lies below the peak.</summary>
    private const double ToleranceByDepth = 0.5;

    /// <summary>A panel of this many places is not halved. It spans about 1e-5 in z.</summary>
    private const double NarrowestPanel = 5e-4;

    private readonly Func<double, Shape> shapeAtPosition;
    private readonly Interval compensations;

    /// <summary>The ends and middles of the whole panels, in order.</summary>
    private readonly Node[] nodes;

    public ShapeQuadrature(Curve curve, double q)
    {
        shapeAtPosition = curve.ShapesWith(q);
        compensations = new Interval(curve.Compensation(shapeAtPosition(0)), curve.Compensation(shapeAtPosition(1)));

        var lastPlace = Knots.PlaceOf(compensations.High);
        var place = Knots.PlaceOf(compensations.Low);
        List<Node> inOrder = [NodeAt(place)];
        while (place < lastPlace)
        {
            var nextEvenKnot = 2 * Math.Floor(place / 2) + 2;
            var end = Math.Min(lastPlace, nextEvenKnot);
            inOrder.Add(NodeAt((place + end) / 2));
            inOrder.Add(NodeAt(end));
            place = end;
        }

        nodes = [.. inOrder];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public KnotIntegral Integrate(Func<Shape, double> logLikelihood)
    {
        var sum = new Sum(this, logLikelihood);
        Span<Value> values = stackalloc Value[nodes.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = sum.Evaluate(nodes[i]);
        for (var i = 2; i < values.Length; i += 2)
            sum.AddPanel(values[i - 2], values[i - 1], values[i]);
        return new KnotIntegral(sum.Shares, sum.Peak);
    }

    private Node NodeAt(double place)
    {
        var compensation = Knots.At(place);
        var position = (compensation - compensations.Low) / compensations.Width;
        return new Node(place, Knots.Slope(compensation), shapeAtPosition(Math.Clamp(position, 0, 1)));
    }

    /// <param name="Slope">From <see cref="Knots.Slope"/>.</param>
    private readonly record struct Node(double Place, double Slope, Shape Shape);

    /// <summary>A stock's log likelihood at a node.</summary>
    private readonly record struct Value(double Place, double Slope, double LogLikelihood);

    /// <summary>One stock's integral as it is built up.</summary>
    private sealed class Sum(ShapeQuadrature quadrature, Func<Shape, double> logLikelihood)
    {
        private bool hasShares;

        /// <summary>Each knot's share so far, over the likelihood at the peak.</summary>
        public double[] Shares { get; } = new double[Knots.Count];

        /// <summary>The highest log likelihood so far.</summary>
        public double Peak { get; private set; } = double.NegativeInfinity;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Value Evaluate(Node node)
        {
            var value = new Value(node.Place, node.Slope, logLikelihood(node.Shape));
            if (value.LogLikelihood > Peak)
                RaisePeak(value.LogLikelihood);
            return value;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void AddPanel(Value left, Value middle, Value right)
        {
            var width = right.Place - left.Place;
            if (width > NarrowestPanel && IsTooSteep(left.LogLikelihood, middle.LogLikelihood, right.LogLikelihood))
            {
                var leftMiddle = Between(left, middle);
                var rightMiddle = Between(middle, right);
                AddPanel(left, leftMiddle, middle);
                AddPanel(middle, rightMiddle, right);
                return;
            }

            Add(left, width / 6);
            Add(middle, 4 * width / 6);
            Add(right, width / 6);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private bool IsTooSteep(double left, double middle, double right)
        {
            var change = Math.Abs(middle - left) + Math.Abs(right - middle);
            var depth = Peak - Math.Max(middle, Math.Max(left, right));
            return change > TolerableChange + ToleranceByDepth * depth;
        }

        private Value Between(Value left, Value right) => Evaluate(quadrature.NodeAt((left.Place + right.Place) / 2));

        /// <summary>Shares a node's term between the knots on each side, the nearer taking more.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Add(Value value, double weight)
        {
            var term = weight * value.Slope * Portable.Exp(value.LogLikelihood - Peak);
            var knot = (int)value.Place;
            var pastKnot = value.Place - knot;
            Shares[knot] += term * (1 - pastKnot);
            Shares[knot + 1] += term * pastKnot;
            hasShares = true;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void RaisePeak(double peak)
        {
            if (hasShares)
            {
                var factor = Portable.Exp(Peak - peak);
                foreach (ref var share in Shares.AsSpan())
                    share *= factor;
            }

            Peak = peak;
        }
    }
}
