using Pipeline.Sdk.Models;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>The rows of a particle's parameters and of its state between years. Only those that a stock needs exist, as each costs time.</summary>
internal sealed class Layout
{
    public const int R0 = 0;
    public const int Steepness = 1;
    public const int SigmaR = 2;

    /// <summary>The state's first row: last year's F over its rough guess, which corrects this year's guess.</summary>
    public const int GuessRatio = 0;

    /// <summary>The first of the numbers in each age class.</summary>
    public const int Numbers = 1;

    private readonly List<Parameter> parameters;

    public Layout(Stock stock)
    {
        var priors = stock.Settings.Priors;
        parameters =
        [
            new(new("r0", "fish"), priors.R0, "priors.r0"),
            new(new("h"), priors.H, "priors.h"),
            new(new("sigma_r"), priors.SigmaR, "priors.sigma_r"),
        ];
        MortalityScale = Add(new("m_scale"), priors.MScale, "priors.m_scale");
        InitialDepletion = Add(new("initial_depletion"), priors.InitialDepletion, "priors.initial_depletion");
        QQuantile = Add(
            new("q_quantile") { IsMain = false },
            stock.Depensation is { Known: null } ? new Prior { Uniform = [0, 1] } : null,
            null
        );
        ExtraSd =
        [
            .. stock.Surveys.Select(survey =>
                Add(
                    new($"extra_sd[{survey.Name}]"),
                    survey.ExtraPrior.Fixed is null ? survey.ExtraPrior : null,
                    $"indices.{survey.Name}.extra_sd"
                )
            ),
        ];

        StateSize = Numbers + stock.Biology.Classes.Length;
        PastSpawners = Take(stock.Settings.RecruitmentLag);
        UnfishedSpawners = MortalityScale is null ? null : Take(1);
        Power = stock.Depensation is null ? null : Take(1);
        SurveyMemory = [.. stock.Surveys.Select(survey => Take(survey.IsByLevel ? 2 : 1))];
    }

    public IReadOnlyList<Parameter> Parameters => parameters;

    public int ParameterCount => parameters.Count;

    public int? MortalityScale { get; }

    public int? InitialDepletion { get; }

    /// <summary>Where q lies in the part of its prior that the particle's steepness allows.</summary>
    public int? QQuantile { get; }

    public int?[] ExtraSd { get; }

    public int StateSize { get; private set; }

    /// <summary>Last year's SSB, then the year before's, as far back as the lag.</summary>
    public int PastSpawners { get; }

    public int? UnfishedSpawners { get; }

    /// <summary>The depensatory curve's d.</summary>
    public int? Power { get; }

    /// <summary>A survey's last prediction. Or by level, the mean of ln catchability so far, and then its precision.</summary>
    public int[] SurveyMemory { get; }

    public int SeriesCount => SeriesRow.Survey(SurveyMemory.Length);

    private int Take(int rows) => (StateSize += rows) - rows;

    private int? Add(Quantity quantity, Prior? prior, string? setting)
    {
        if (prior is null)
            return null;

        parameters.Add(new Parameter(quantity, prior, setting));
        return parameters.Count - 1;
    }
}

/// <summary>The rows of a recorded year.</summary>
internal static class SeriesRow
{
    public const int F = 0;
    public const int Ssb = 1;
    public const int Recruits = 2;
    public const int Deviation = 3;
    public const int Index = 4;
    public const int Lambda = 5;
    public const int Z = 6;
    public const int FOverFmsy = 7;
    public const int SsbOverSsbmsy = 8;
    public const int Count = 9;

    /// <summary>A survey's prediction. Its ratio follows.</summary>
    public static int Survey(int survey) => Count + 2 * survey;
}
