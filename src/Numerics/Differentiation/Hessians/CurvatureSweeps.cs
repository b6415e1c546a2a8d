using System.Numerics;
using Pipeline.Numerics.LinearAlgebra;

namespace Pipeline.Numerics.Differentiation;

/// <summary>
/// Second and third derivatives along given directions, a vector of directions at a time. They are those of the
/// output and the inputs of a replay's last gradient, so take that first.
/// </summary>
internal sealed class CurvatureSweeps(Replay replay)
{
    /// <summary>
    /// Sums over directions are kept as this many running totals on every processor, so that their bits do not depend
    /// on the width of its vectors.
    /// </summary>
    private const int RunningTotals = 8;

    private static int Width => Vector<double>.Count;

    private Lanes Left => field ??= new Lanes(replay.Tape.SlotCount);

    private Lanes Right => field ??= new Lanes(replay.Tape.SlotCount);

    private Lanes Both => field ??= new Lanes(replay.Tape.SlotCount);

    /// <summary>The Hessian times each direction. Each has a value for every input.</summary>
    public double[][] HessianTimes(IReadOnlyList<double[]> directions)
    {
        PrepareCurvature();
        var products = new double[directions.Count][];
        for (var first = 0; first < directions.Count; first += Width)
        {
            Follow(directions, first, Left);
            for (var lane = 0; lane < Width && first + lane < directions.Count; lane++)
                products[first + lane] = Left.InputChanges(lane, replay.Tape.InputCount);
        }

        return products;
    }

    /// <summary>The gradient of the sum of left' H right over pairs of directions, where H is the Hessian.</summary>
    /// <param name="rights">If it is the very list on the left, the cost is nearly halved.</param>
    public double[] GradientOfHessianForms(IReadOnlyList<double[]> lefts, IReadOnlyList<double[]> rights)
    {
        PrepareCurvature();
        var gradient = new double[replay.Tape.InputCount];
        var right = ReferenceEquals(lefts, rights) ? Left : Right;
        var totalCount = Math.Min(RunningTotals, lefts.Count);
        for (var firstTotal = 0; firstTotal < totalCount; firstTotal += Width)
        {
            Both.Clear();
            for (var first = firstTotal; first < lefts.Count; first += RunningTotals)
            {
                Follow(lefts, first, Left);
                if (right != Left)
                    Follow(rights, first, right);
                foreach (var step in replay.Tape.Steps)
                    step.AddCrossTerms(replay.State, Left, right, Both);
            }

            // The cross terms spread through the tape just as the effects of one direction do.
            Sweep(Both);
            for (var lane = 0; lane < Width && firstTotal + lane < totalCount; lane++)
                Vectors.AddMultiple(gradient, factor: 1, Both.InputChanges(lane, gradient.Length));
        }

        return gradient;
    }

    /// <summary>
    /// For each output, its slope along each direction. This needs the replay's values, and no gradient.
    /// </summary>
    public double[][] OutputSlopes(IReadOnlyList<double[]> directions)
    {
        var outputs = replay.Tape.Outputs;
        var slopes = Array.ConvertAll(outputs, _ => new double[directions.Count]);
        for (var first = 0; first < directions.Count; first += Width)
        {
            Aim(directions, first, Left);
            SweepForward(Left);
            for (var i = 0; i < outputs.Length; i++)
            {
                var tangent = Left.Tangents[outputs[i].Slot] * outputs[i].Factor;
                for (var lane = 0; lane < Width && first + lane < directions.Count; lane++)
                    slopes[i][first + lane] = tangent[lane];
            }
        }

        return slopes;
    }

    private void PrepareCurvature()
    {
        foreach (var step in replay.Tape.Steps)
            step.PrepareCurvature(replay.State);
    }

    /// <summary>Sweeps along as many directions as there are lanes, from one on.</summary>
    private void Follow(IReadOnlyList<double[]> directions, int first, Lanes lanes)
    {
        Aim(directions, first, lanes);
        Sweep(lanes);
    }

    private void Aim(IReadOnlyList<double[]> directions, int first, Lanes lanes)
    {
        lanes.Clear();
        for (var lane = 0; lane < Width && first + lane < directions.Count; lane++)
            lanes.SetDirection(lane, directions[first + lane].AsSpan(0, replay.Tape.InputCount));
    }

    private void SweepForward(Lanes lanes)
    {
        var tangents = new Slots<Vector<double>>(lanes.Tangents);
        foreach (var step in replay.Tape.Steps)
            step.ForwardTangents(replay.State, tangents);
    }

    private void Sweep(Lanes lanes)
    {
        var steps = replay.Tape.Steps;
        var tangents = new Slots<Vector<double>>(lanes.Tangents);
        var changes = new Slots<Vector<double>>(lanes.Changes);
        SweepForward(lanes);
        for (var i = steps.Length - 1; i >= 0; i--)
            steps[i].ReverseTangents(replay.State, tangents, changes);
    }
}
