using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Depensation.Stages.Fitting;

/// <summary>One stock as <c>mle</c> sees it, whatever its errors.</summary>
internal abstract class StockGroup(Stock stock, Curve curve) : IGroup
{
    /// <summary>The search keeps just inside the range of q, at whose ends the curve is degenerate.</summary>
    private const double LeastQ = 0.001;
    private const double MarginBelowHighestQ = 1e-5;

    public string Label => Stock.Name;

    public int ObservationCount => Stock.Pairs.Length;

    public IReadOnlyList<Hypothesis> Hypotheses => [new("no_depensation", StockParameters.QIndex, Value: 1)];

    /// <summary>In the order that <see cref="StockParameters"/> reads.</summary>
    public virtual IReadOnlyList<FreeParameter> Parameters => field ??= CurveParameters();

    protected Stock Stock { get; } = stock;

    public IEnumerable<KeyValuePair<Quantity, double>> Derive(double[] values)
    {
        var parameters = StockParameters.Read(values);
        var shape = curve.ShapesWith(parameters.Q)(parameters.ZPosition);
        return [new(Minor("z"), shape.Z), new(Minor("d"), shape.D)];
    }

    /// <summary>A quantity that is not shown at the end of a run.</summary>
    protected static Quantity Minor(string name) => new(name) { IsMain = false };

    protected double[] LogRecruits() => Array.ConvertAll(Stock.Pairs, pair => Portable.Log(pair.Recruits));

    protected SearchResiduals CreateResiduals() => new(Stock, curve);

    private FreeParameter[] CurveParameters()
    {
        // R* is in the file's own unit, so its wide range is set about the geometric mean of the recruits.
        var typical = Portable.Exp(LogRecruits().Average());
        return
        [
            new(new Quantity("q"), LeastQ, curve.HighestQ - MarginBelowHighestQ, Start: 1) { Spread = 0.35 },
            new(Minor("z_position"), Lower: 0, Upper: 1, Start: 0.1) { Spread = 0.4 },
            new(Minor("r_star"), Lower: 1e-9 * typical, Upper: 1e6 * typical, Start: typical) { IsLog = true },
        ];
    }

    /// <summary>The residuals at each step of one thread's search.</summary>
    protected sealed class SearchResiduals(Stock stock, Curve curve)
    {
        private readonly ResidualsKernel residuals = new(stock, curve);

        // Finding the range of z is slow, and most steps of a search keep q, so the last q's shapes are kept.
        private double lastQ = 1;
        private Func<double, Shape> shapeAt = curve.ShapesWith(1);

        /// <summary>They are valid until the next call.</summary>
        public ReadOnlySpan<double> At(in StockParameters parameters)
        {
            if (parameters.Q != lastQ)
            {
                shapeAt = curve.ShapesWith(parameters.Q);
                lastQ = parameters.Q;
            }

            return residuals.About(shapeAt(parameters.ZPosition));
        }
    }
}
