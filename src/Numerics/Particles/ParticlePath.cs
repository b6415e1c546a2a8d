namespace Pipeline.Numerics.Particles;

/// <summary>Everything that decides one particle's history, from which <see cref="PathReplay"/> rebuilds it.</summary>
/// <param name="Noise">The particle's standard normal draws, step after step.</param>
/// <param name="Founder">The starting particle that it descends from.</param>
internal sealed record ParticlePath(double[] Parameters, double[] Noise, int Founder);
