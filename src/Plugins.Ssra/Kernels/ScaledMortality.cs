using System.Numerics;
using System.Runtime.CompilerServices;
using Pipeline.Numerics.Functions;
using Pipeline.Plugins.Ssra.Model;

namespace Pipeline.Plugins.Ssra.Kernels;

/// <summary>
/// Natural mortality where each particle has its own scale for it, as in <see cref="Biology.WithMortalityTimes"/>.
/// The default value stands for a stock whose natural mortality is known.
/// </summary>
internal readonly ref struct ScaledMortality
{
    private readonly Span<Vector<double>> halfYearSurvival;

    /// <param name="rows">Working space, of a row for each group.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ScaledMortality(MortalityGroups mortality, ReadOnlySpan<Vector<double>> scale, Span<Vector<double>> rows)
    {
        Scale = scale;
        halfYearSurvival = rows;
        for (var g = 0; g < mortality.Groups.Length; g++)
        {
            for (var v = 0; v < scale.Length; v++)
                rows[g * scale.Length + v] = Portable.Exp(scale[v] * (-0.5 * mortality.Groups[g].NaturalMortality));
        }
    }

    public ReadOnlySpan<Vector<double>> Scale { get; }

    public bool IsScaled => !Scale.IsEmpty;

    /// <summary>One vector's scales, which are 1 if natural mortality is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<double> ScaleOrOne(int v) => IsScaled ? Scale[v] : Vector<double>.One;

    /// <summary>exp(-M / 2) for a group, with each particle's M.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Vector<double>> HalfYearSurvival(int group) => halfYearSurvival.Row(group, Scale.Length);
}
