using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Depensation.Kernels;
using Pipeline.Plugins.Depensation.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Depensation.Stages.Fitting;

/// <summary>A stock with <see cref="SerialErrors"/>, which has rho as a further parameter.</summary>
internal sealed class SerialStockGroup(Stock stock, Curve curve, int? yearStep)
    : StockGroup(stock, curve),
        ILikelihoodGroup
{
    public override IReadOnlyList<FreeParameter> Parameters => field ??= [.. base.Parameters, Rho];

    private static FreeParameter Rho =>
        new(Minor("rho"), -SerialErrors.HighestRho, SerialErrors.HighestRho, Start: 0.3) { Spread = 0.3 };

    public Func<double[], double> CreateLogLikelihood()
    {
        var search = CreateResiduals();
        var sums = new SerialErrorSums(Stock, yearStep);
        return LogLikelihood;

        double LogLikelihood(double[] values)
        {
            var parameters = StockParameters.Read(values);
            sums.Set(search.At(parameters), Portable.Log(parameters.RStar));
            return sums.LogLikelihood(parameters.Rho, fitsRStar: false);
        }
    }
}
