using Pipeline.Plugins.Ssra.Inputs;
using Pipeline.Plugins.Ssra.Model;
using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>
/// The row of each of a particle's parameters. Every row costs time, so one that a stock does not need is null.
/// </summary>
internal sealed class ParameterLayout
{
    public const int R0 = 0;
    public const int Steepness = 1;
    public const int SigmaR = 2;

    private readonly Stock stock;
    private readonly List<Parameter> parameters;

    public ParameterLayout(Stock stock)
    {
        this.stock = stock;
        var priors = stock.Settings.Priors;
        parameters =
        [
            new(new Quantity("r0", "fish"), priors.R0, "priors.r0"),
            new(new Quantity("h"), priors.H, "priors.h"),
            new(new Quantity("sigma_r"), priors.SigmaR, "priors.sigma_r"),
        ];
        if (priors.MScale is not null)
            MortalityScale = Add(new Quantity("m_scale"), priors.MScale, "priors.m_scale");
        if (priors.InitialDepletion is not null)
        {
            var quantity = new Quantity("initial_depletion");
            InitialDepletion = Add(quantity, priors.InitialDepletion, "priors.initial_depletion");
        }

        if (stock.Depensation is { Known: null })
        {
            var quantity = new Quantity("q_quantile") { IsMain = false };
            DepensationQuantile = Add(quantity, new Prior { Uniform = [0, 1] }, setting: null);
        }

        ExtraSd = new int?[stock.Surveys.Length];
        foreach (var (i, survey) in stock.Surveys.Index())
        {
            if (survey.ExtraSdPrior.Fixed is null)
                ExtraSd[i] = Add(new Quantity(survey.ExtraSdName), survey.ExtraSdPrior, survey.ExtraSdSetting);
        }
    }

    /// <summary>The parameters, in the order of their rows.</summary>
    public IReadOnlyList<Parameter> All => parameters;

    public int Count => parameters.Count;

    public int? MortalityScale { get; }

    public int? InitialDepletion { get; }

    /// <summary>Where q lies in the part of its prior that the particle's steepness allows.</summary>
    public int? DepensationQuantile { get; }

    /// <summary>For each survey, the row of its extra sd if that is estimated.</summary>
    public int?[] ExtraSd { get; }

    /// <summary>One particle's parameters, by name.</summary>
    public StockParameters Read(ReadOnlySpan<double> values)
    {
        var steepness = values[Steepness];
        var quantile = ValueIn(values, DepensationQuantile) ?? double.NaN;
        return new StockParameters(
            values[R0],
            steepness,
            values[SigmaR],
            MortalityScale: ValueIn(values, MortalityScale),
            InitialDepletion: ValueIn(values, InitialDepletion) ?? 1,
            Depensation: stock.Depensation?.At(steepness, quantile) ?? 1
        );
    }

    /// <summary>One particle's extra sd for a survey, whether it is estimated or fixed.</summary>
    public double ReadExtraSd(ReadOnlySpan<double> values, int survey) =>
        ValueIn(values, ExtraSd[survey]) ?? stock.Surveys[survey].FixedExtraSd;

    private static double? ValueIn(ReadOnlySpan<double> values, int? row) => row is null ? null : values[row.Value];

    /// <summary>Adds a parameter, and returns its row.</summary>
    private int Add(Quantity quantity, Prior prior, string? setting)
    {
        parameters.Add(new Parameter(quantity, prior, setting));
        return parameters.Count - 1;
    }
}
