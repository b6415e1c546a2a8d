using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Curves;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Depensation.Stocks;

/// <summary>
/// One stock as <c>mle</c> sees it. The range of z depends on q, so z is searched for by its position in that range.
/// </summary>
internal abstract class StockFit(Stock stock, Curve curve) : IGroup
{
    private readonly double typical = Portable.Exp(stock.Pairs.Average(pair => Portable.Log(pair.Recruits)));

    public string Label => stock.Name;

    public int ObservationCount => stock.Pairs.Length;

    public IReadOnlyList<Hypothesis> Hypotheses => [new("no_depensation", 0, 1)];

    public virtual IReadOnlyList<FreeParameter> Parameters =>
        field ??= [
            new(new("q"), 0.001, curve.HighestQ - 1e-5, 1) { Spread = 0.35 },
            new(new("z_position") { IsMain = false }, 0, 1, 0.1) { Spread = 0.4 },
            new(new("r_star") { IsMain = false }, 1e-9 * typical, 1e6 * typical, typical) { IsLog = true },
        ];

    public static StockFit Of(Stock stock, Curve curve, DepensationSettings settings) =>
        settings.Errors == ErrorForm.Ar1 ? new Serial(stock, curve, settings.YearStep) : new Independent(stock, curve);

    public IEnumerable<KeyValuePair<Quantity, double>> Derive(double[] values)
    {
        var shape = curve.Having(values[0])(values[1]);
        return [new(new("z") { IsMain = false }, shape.Z), new(new("d") { IsMain = false }, shape.D)];
    }

    protected Residuals CreateResiduals() => new(stock, curve);

    /// <summary>Most steps of a search keep q, and so its range of z.</summary>
    protected Func<double, double, Shape> CreateShaper()
    {
        var (last, shapes) = (1.0, curve.Having(1));
        return (q, position) =>
        {
            if (q != last)
                (last, shapes) = (q, curve.Having(q));
            return shapes(position);
        };
    }

    private sealed class Independent(Stock stock, Curve curve) : StockFit(stock, curve), ILeastSquaresGroup
    {
        public IReadOnlyList<double> Responses => CreateResiduals().LogRecruits;

        public Predictor CreatePredictor()
        {
            var (residuals, shaper) = (CreateResiduals(), CreateShaper());
            double[] responses = [.. Responses];
            return (values, expected) =>
            {
                var about = residuals.About(shaper(values[0], values[1]));
                var level = Portable.Log(values[2]);
                for (var i = 0; i < expected.Length; i++)
                    expected[i] = responses[i] - about[i] + level;
            };
        }
    }

    private sealed class Serial : StockFit, ILikelihoodGroup
    {
        private readonly Func<SerialErrors> createErrors;

        public Serial(Stock stock, Curve curve, int? yearStep)
            : base(stock, curve) => createErrors = () => new SerialErrors(stock, yearStep);

        public override IReadOnlyList<FreeParameter> Parameters =>
            field ??= [
                .. base.Parameters,
                new(new("rho") { IsMain = false }, -SerialErrors.HighestRho, SerialErrors.HighestRho, 0.3)
                {
                    Spread = 0.3,
                },
            ];

        public Func<double[], double> CreateLogLikelihood()
        {
            var (residuals, shaper, errors) = (CreateResiduals(), CreateShaper(), createErrors());
            return values =>
            {
                errors.Set(residuals.About(shaper(values[0], values[1])), Portable.Log(values[2]));
                return errors.LogLikelihood(values[3], fitsMean: false);
            };
        }
    }
}
