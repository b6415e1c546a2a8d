using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Depensation.Stages.Fitting;

/// <summary>A stock with <see cref="LognormalErrors"/>, which is fitted by least squares on log recruits.</summary>
internal sealed class IndependentStockGroup(Stock stock, Curve curve) : StockGroup(stock, curve), ILeastSquaresGroup
{
    public IReadOnlyList<double> Responses => LogRecruits();

    public Predictor CreatePredictor()
    {
        var search = CreateResiduals();
        var logRecruits = LogRecruits();
        return Predict;

        // ln f(S) is ln R, less the residual, plus ln R*.
        void Predict(ReadOnlySpan<double> values, Span<double> expected)
        {
            var parameters = StockParameters.Read(values);
            var residuals = search.At(parameters);
            var logRStar = Portable.Log(parameters.RStar);
            for (var i = 0; i < expected.Length; i++)
                expected[i] = logRecruits[i] - residuals[i] + logRStar;
        }
    }
}
