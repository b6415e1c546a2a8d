namespace Pipeline.Sdk.Hierarchies;

/// <summary>
/// The kinds of distribution by which a parameter can vary between groups. Choose one for a model's default
/// <see cref="Hyperdistribution"/> by the values that the parameter can take.
/// </summary>
public enum HyperFamily
{
    /// <summary>For a positive parameter. Omega is the shape, and omega2 the scale.</summary>
    Gamma,

    /// <summary>For one from 0 to <see cref="Hyperdistribution.Upper"/>. Omega is a, and omega2 is b.</summary>
    Beta,

    /// <summary>For a positive parameter. Omega is the median, and omega2 the standard deviation of the log.</summary>
    Lognormal,

    /// <summary>For a parameter of either sign. Omega is the mean, and omega2 the standard deviation.</summary>
    Normal,
}
