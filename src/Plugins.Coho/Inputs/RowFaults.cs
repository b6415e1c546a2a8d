using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Text;

namespace Pipeline.Plugins.Coho.Inputs;

/// <summary>What is wrong with one row.</summary>
/// <param name="Kind">A name that is the same for all the rows that one mistake would spoil.</param>
/// <param name="Fact">A sentence on what is wrong with this row.</param>
internal sealed record RowFault(string Kind, string Column, string Fact, string Remedy)
{
    /// <summary>The cell's value, if a list of all such values would help to mend them.</summary>
    public string? Value { get; init; }
}

/// <summary>Gathers the faults of one table's rows, and states each kind once, at its first row.</summary>
internal sealed class RowFaults(string port)
{
    private readonly List<(int Index, RowFault Fault)> faults = [];

    public void Add(int index, RowFault fault) => faults.Add((index, fault));

    public void ThrowIfAny() =>
        InputException.ThrowIfAny(faults.GroupBy(row => row.Fault.Kind).Select(alike => Problem([.. alike])));

    private InputProblem Problem(List<(int Index, RowFault Fault)> alike)
    {
        var (index, first) = alike[0];
        var place = Place.InTable(port, index, first.Column);
        if (alike.Count == 1)
            return new InputProblem(place, $"{first.Fact} {first.Remedy}");

        var values = alike.Select(row => row.Fault.Value).Distinct().ToList();
        var listed = values.Count > 1 ? $", which have {Words.List(values)}" : "";
        var extent = $"This is the first of {Words.Count(alike.Count)} such rows{listed}.";
        return new InputProblem(place, $"{first.Fact} {extent} {first.Remedy}");
    }
}
