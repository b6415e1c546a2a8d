using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Numerics.Particles;

namespace Pipeline.Plugins.Ssra.Dynamics;

/// <summary>The small steps that the kernels share.</summary>
internal static class Lanes
{
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<Vector<double>> sum, ReadOnlySpan<Vector<double>> terms, double scale)
    {
        var factor = Vector.Create(scale);
        terms = terms[..sum.Length];
        for (var v = 0; v < sum.Length; v++)
            sum[v] += terms[v] * factor;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> LogNormalDensity(Vector<double> error, Vector<double> variance) =>
        (error * error / variance + Portable.Log(variance)) * -0.5 - Vector.Create(Normal.LogRootTwoPi);

    public static void Record(ParticleBlock block, int series, ReadOnlySpan<Vector<double>> values)
    {
        if (block.IsRecording)
            values.CopyTo(block.Series(series));
    }
}

/// <summary>Natural mortality where each particle scales it. The default is none such.</summary>
internal readonly ref struct NaturalDeaths
{
    private readonly Span<Vector<double>> halves;

    [MethodImpl(Lanes.Hot)]
    public NaturalDeaths(MortalityGroups mortality, ReadOnlySpan<Vector<double>> scale, Span<Vector<double>> rows)
    {
        Scale = scale;
        halves = rows;
        for (var g = 0; g < mortality.Groups.Length; g++)
        {
            for (var v = 0; v < scale.Length; v++)
                rows[g * scale.Length + v] = Portable.Exp(scale[v] * (-0.5 * mortality.Groups[g].NaturalMortality));
        }
    }

    public ReadOnlySpan<Vector<double>> Scale { get; }

    public bool IsScaled => !Scale.IsEmpty;

    /// <summary>A group's survival through half a year.</summary>
    public ReadOnlySpan<Vector<double>> Half(int group) => halves.Slice(group * Scale.Length, Scale.Length);
}
