namespace Pipeline.Plugins.Coho.Model;

/// <summary>
/// One cohort's Theta (Newman 2000, section 3.4), in the paper's scaling. A parameter that the chosen modules do not
/// use is 0.
/// </summary>
internal sealed record CohortParameters
{
    /// <summary>theta_s: survival from release to the season's start, in percent as in section 5.1.</summary>
    public double SurvivalPercent { get; init; }

    /// <summary>theta_i1: the first shape of the initial distribution.</summary>
    public double InitialAlpha { get; init; }

    /// <summary>theta_i2: its second shape.</summary>
    public double InitialBeta { get; init; }

    /// <summary>theta_q of each fleet. The paper's two fleets are those of the U.S. and Canada.</summary>
    public double[] Catchabilities { get; init; } = [];

    /// <summary>theta_n: weekly natural mortality, in thousandths.</summary>
    public double NaturalMortality { get; init; }

    /// <summary>theta_m1: the higher it is, the sooner the fish turn for home.</summary>
    public double MoveTiming { get; init; }

    /// <summary>theta_m2: the higher it is, the less a move varies.</summary>
    public double MovePrecision { get; init; }

    /// <summary>For <see cref="StepwiseMovement"/>: the week in which half of the fish move.</summary>
    public double MoveWeek { get; init; }

    /// <summary>For <see cref="StepwiseMovement"/>: the weekly rise in the log odds of moving.</summary>
    public double MoveRate { get; init; }

    /// <summary>
    /// For <see cref="MultinomialLikelihood"/> and <see cref="SampledLikelihood"/>: a count's variance over what it
    /// would be for independent fish, less 1.
    /// </summary>
    public double Overdispersion { get; init; }
}
