namespace Pipeline.Sdk.Figures;

/// <summary>A figure for the report, which is also saved as SVG. A stage says what to show, and the program draws it.</summary>
/// <param name="Name">Names its file: letters, digits, '_' and '-'.</param>
/// <param name="Caption">What it shows and how to read it, in a sentence or two.</param>
public sealed record Figure(string Name, string Caption, IReadOnlyList<Panel> Panels);

/// <param name="Layers">From the back to the front.</param>
public sealed record Panel(Axis X, Axis Y, IReadOnlyList<Layer> Layers)
{
    public string? Title { get; init; }
}

/// <summary>An axis spans its data, unless an end is set.</summary>
public sealed record Axis(string Label, string? Unit = null)
{
    public double? Min { get; init; }

    public double? Max { get; init; }

    public bool IsLog { get; init; }

    /// <summary>Names for the positions 0, 1, 2 and so on. On a y axis they make rows from the top down, whose intervals run along x.</summary>
    public IReadOnlyList<string>? Categories { get; init; }
}
