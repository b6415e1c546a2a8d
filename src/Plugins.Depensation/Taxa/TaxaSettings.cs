using System.ComponentModel;

namespace Pipeline.Plugins.Depensation.Taxa;

internal enum Integration
{
    Exact,
    Beta,
}

/// <summary>What is uniform, beside the mean. The size is alpha + beta, which is at least 1.</summary>
internal enum Hyperprior
{
    /// <summary>size^(-1/2), the paper's.</summary>
    Sd,

    /// <summary>1 / size.</summary>
    Variance,

    /// <summary>ln size, to about 1,100.</summary>
    LogSize,

    /// <summary>The size, to 100.</summary>
    Size,
}

internal sealed record TaxaSettings
{
    [Description("Whether each profile is integrated numerically, or through its fitted beta, as in the paper.")]
    public Integration Method { get; init; } = Integration.Exact;

    [Description(
        "What is uniform beside the mean: (alpha + beta)^(-1/2) as in the paper, 1 / (alpha + beta), ln(alpha + beta) to about 1,100, or alpha + beta to 100."
    )]
    public Hyperprior Hyperprior { get; init; } = Hyperprior.Sd;
}
