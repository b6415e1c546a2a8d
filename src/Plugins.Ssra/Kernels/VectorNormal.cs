using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>The normal distribution, for a vector of particles.</summary>
internal static class VectorNormal
{
    /// <summary>The log density of an error whose mean is 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> LogDensity(Vector<double> error, Vector<double> variance) =>
        (error * error / variance + Portable.Log(variance)) * -0.5 - Vector.Create(Normal.LogRootTwoPi);
}
