using System.ComponentModel;
using Pipeline.Sdk.Findings;

namespace Pipeline.Sdk.Models;

/// <summary>
/// The contract for <c>mle</c>. Implement it for a model whose data fall into groups, such as years or stocks, that can
/// each be fitted alone. A model of one data set has a single group.
/// </summary>
[Description("a likelihood by group")]
public interface IGroupedModel : IModel
{
    /// <summary>What a group is, such as <c>year</c>. It names a column of the results.</summary>
    string GroupName { get; }

    /// <summary>The groups, in the order in which they are reported.</summary>
    IReadOnlyList<IGroup> Groups { get; }

    /// <summary>The model's own doubts about the groups' separate fits.</summary>
    /// <param name="estimates">By the quantity's name, such as <c>survival[1986]</c>. A value may be null.</param>
    IEnumerable<Finding> ReviewFits(IReadOnlyDictionary<string, Estimate> estimates) => [];
}
