using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Hierarchies.Crossed;

/// <summary>One way of sorting the members of a <see cref="CrossedHierarchy"/>, such as by stream or by year.</summary>
/// <param name="Name">What a group is, such as <c>stream</c>.</param>
/// <param name="Labels">The groups. One that has no member gets an effect too, which serves for predictions.</param>
/// <param name="Sd">The prior of the standard deviation of the groups' effects.</param>
public sealed record Grouping(string Name, IReadOnlyList<string> Labels, Prior Sd);
