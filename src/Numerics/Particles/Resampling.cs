namespace Pipeline.Numerics.Particles;

/// <summary>How a filter picks the parents of the next step's particles.</summary>
internal enum Resampling
{
    /// <summary>
    /// Evenly spaced picks from one random offset, made only when the effective size falls below half the particles.
    /// It adds far less noise than multinomial resampling.
    /// </summary>
    Systematic,

    /// <summary>Independent picks after every step (Gordon, Salmond and Smith 1993).</summary>
    Multinomial,
}
