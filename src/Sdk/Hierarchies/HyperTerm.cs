using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Statistics;
using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Hierarchies;

/// <summary>One parameter's hyperdistribution, and its free hyperparameters' place among them all.</summary>
internal sealed class HyperTerm
{
    private readonly Hyperdistribution distribution;
    private readonly Prior[] priors;
    private readonly double[] averages;

    /// <summary>Where omega, omega2 and each slope are among the free hyperparameters. -1 if fixed.</summary>
    private readonly int[] places;

    /// <param name="covariates">By group.</param>
    public HyperTerm(
        FreeParameter parameter,
        Hyperdistribution distribution,
        IReadOnlyList<IReadOnlyDictionary<string, double>> covariates,
        int offset
    )
    {
        (Parameter, this.distribution) = (parameter, distribution);
        var columns = distribution
            .Covariates.Select(name => covariates.Select(group => group[name]).ToArray())
            .ToArray();
        averages = Array.ConvertAll(columns, column => Sample.Mean(column));
        var width = IsNormal ? parameter.Upper - parameter.Lower : 0;
        var step = IsNormal ? parameter.Spread : 1;
        priors =
        [
            distribution.Omega
                ?? (
                    IsNormal
                        ? new() { Uniform = [parameter.Lower, parameter.Upper] }
                        : new() { LogUniform = [1e-4, 1e4] }
                ),
            distribution.Omega2
                ?? (
                    IsNormal || Family == HyperFamily.Lognormal
                        ? new() { Uniform = [0, IsNormal ? width : 10] }
                        : new() { LogUniform = [1e-4, 1e4] }
                ),
            .. columns.Select(column =>
                distribution.Slope
                ?? new()
                {
                    Normal = new() { Mean = 0, Sd = step / Sample.Sd(column) },
                }
            ),
        ];

        var name = parameter.Quantity.Name;
        FreeParameter[] all =
        [
            Bounded($"omega[{name}]", priors[0], !IsNormal, step),
            Bounded($"omega2[{name}]", priors[1], true, 1),
            .. columns.Select(
                (column, i) =>
                    Bounded(
                        $"slope[{name},{distribution.Covariates[i]}]",
                        priors[2 + i],
                        false,
                        step / Sample.Sd(column)
                    )
            ),
        ];
        places = [.. priors.Select(prior => prior.Fixed is null ? offset++ : -1)];
        Free =
        [
            .. all.Select((free, i) => new FreeHyperparameter(free, priors[i], places[i]))
                .Where(free => free.Place >= 0),
        ];
    }

    public FreeParameter Parameter { get; }

    public IReadOnlyList<FreeHyperparameter> Free { get; }

    public HyperFamily Family => distribution.Family ?? HyperFamily.Gamma;

    public double Upper => distribution.Upper ?? 1;

    /// <summary>Whether the settings fix the spread, and nothing else makes groups differ.</summary>
    public bool HasSetSpread => places[1] < 0 && averages.Length == 0;

    private bool IsNormal => Family == HyperFamily.Normal;

    public GroupDensity Density(double[] hyper, IReadOnlyDictionary<string, double> covariates)
    {
        var shift = 0.0;
        for (var i = 0; i < averages.Length; i++)
            shift += At(2 + i) * (covariates[distribution.Covariates[i]] - averages[i]);
        return new GroupDensity(Family, IsNormal ? At(0) + shift : At(0) * Portable.Exp(shift), At(1), Upper);

        double At(int i) => places[i] < 0 ? priors[i].Lowest : hyper[places[i]];
    }

    public double Coordinate(double value) =>
        Family switch
        {
            HyperFamily.Normal => value / Parameter.Spread,
            HyperFamily.Beta => Portable.Log(value / (Upper - value)),
            _ => Portable.Log(value),
        };

    public double Value(double coordinate) =>
        Family switch
        {
            HyperFamily.Normal => coordinate * Parameter.Spread,
            HyperFamily.Beta => Upper / (1 + Portable.Exp(-coordinate)),
            _ => Portable.Exp(coordinate),
        };

    /// <summary>A value that the family can take, as near as may be to the one given.</summary>
    public double Inside(double value) =>
        Family == HyperFamily.Beta ? Math.Clamp(value, 1e-6 * Upper, 0.99 * Upper)
        : IsNormal ? value
        : Math.Max(value, 1e-9);

    public void WriteStatistics(double value, Span<double> two) =>
        (two[0], two[1]) = Family switch
        {
            HyperFamily.Normal => (value, 0),
            HyperFamily.Beta => (Portable.Log(value / Upper), Portable.Log1P(-value / Upper)),
            _ => (Portable.Log(value), value),
        };

    /// <summary>The free hyperparameters that match these values' mean and, if both are free, their variance. Slopes start at 0.</summary>
    public IEnumerable<double> Moments(IEnumerable<double> estimates)
    {
        double[] values =
        [
            .. estimates
                .DefaultIfEmpty(Parameter.Start)
                .Select(Inside)
                .Select(x =>
                    Family == HyperFamily.Lognormal ? Portable.Log(x) : x / (Family == HyperFamily.Beta ? Upper : 1)
                ),
        ];
        var mean = Sample.Mean(values);
        var variance =
            Sample.Variance(values) is var spread and > 0 ? spread
            : Family is HyperFamily.Gamma or HyperFamily.Beta ? mean * mean / 4
            : Parameter.Spread;
        var odds = mean / (1 - mean);
        var first = priors[0].Fixed
            ?? Family switch
            {
                HyperFamily.Gamma => mean / (priors[1].Fixed ?? variance / mean),
                HyperFamily.Beta => priors[1].Fixed * odds ?? mean * Math.Max(1, mean * (1 - mean) / variance - 1),
                _ => IsNormal ? mean : Portable.Exp(mean),
            };
        double[] all =
        [
            first,
            Family switch
            {
                HyperFamily.Gamma => mean / first,
                HyperFamily.Beta => first / odds,
                _ => Math.Sqrt(variance),
            },
            .. averages.Select(_ => 0.0),
        ];
        return all.Where((_, i) => places[i] >= 0)
            .Zip(Free, (value, free) => Math.Clamp(value, free.Search.Lower, free.Search.Upper));
    }

    private static FreeParameter Bounded(string name, Prior prior, bool isLog, double spread) =>
        new(
            new(name),
            Math.Max(prior.Lowest, isLog ? 1e-9 : -1e9 * spread),
            Math.Min(prior.Highest, 1e9 * spread),
            prior.Quantile(0.5)
        )
        {
            IsLog = isLog,
            Spread = spread,
        };
}

internal sealed record FreeHyperparameter(FreeParameter Search, Prior Prior, int Place);
