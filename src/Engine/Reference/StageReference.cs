using Pipeline.Engine.Planning;
using Pipeline.Sdk.Stages;

namespace Pipeline.Engine.Reference;

/// <summary>A setting or a column, in words.</summary>
/// <param name="Default">"required", "optional", or the value that a setting has if it is not set.</param>
internal sealed record FieldReference(string Name, string Type, string Default, string Description);

/// <summary>A port, in words.</summary>
/// <param name="Takes">"table", "model" or "stages".</param>
/// <param name="Columns">The columns that its table must or may have, if the port declares them.</param>
internal sealed record PortReference(
    string Name,
    string Takes,
    bool Optional,
    string Description,
    IReadOnlyList<FieldReference> Columns
);

/// <summary>A stage's entry in the manual, made from its own declarations.</summary>
internal sealed record StageReference(
    string Name,
    string Plugin,
    string Description,
    IReadOnlyList<PortReference> Ports,
    IReadOnlyList<FieldReference> Settings,
    IReadOnlyList<Output> Tables
)
{
    /// <exception cref="NotSupportedException">A setting or a column has a type that none can have.</exception>
    public static StageReference Of(StageKind kind) =>
        new(
            Name: kind.Info.Name,
            Plugin: kind.Code.Name,
            Description: kind.Info.Description,
            Ports: [.. kind.Info.Inputs.Select(DescribePort)],
            Settings: FieldReferences.OfSettings(kind.Stage.SettingsType),
            Tables: kind.Info.Outputs
        );

    private static PortReference DescribePort(Port port)
    {
        var columns = port.RowType is null ? [] : FieldReferences.OfColumns(port.RowType);
        return new PortReference(port.Name, WhatItTakes(port), port.IsOptional, port.Description, columns);
    }

    private static string WhatItTakes(Port port)
    {
        if (port.Gathers)
            return "stages";
        return port.Contract is null ? "table" : "model";
    }
}
