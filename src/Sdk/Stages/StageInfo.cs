using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Stages;

/// <summary>What a stage is called, needs and writes. Pipelines are checked against this before anything runs.</summary>
public sealed record StageInfo(string Name, string Description)
{
    public IReadOnlyList<Port> Inputs { get; init; } = [];

    /// <summary>The tables that the stage may write, its main one first.</summary>
    public IReadOnlyList<Output> Outputs { get; init; } = [];

    /// <summary>Whether the stage draws random numbers. Only then does it get a seed, and rerun when that changes.</summary>
    public bool IsRandom { get; init; }

    /// <summary>Whether the stage only reads and checks data, so that <c>validate</c> and <c>status</c> may run it.</summary>
    public bool IsQuick { get; init; }
}

public sealed record Output(string Name, string Description)
{
    /// <summary>Where the report prints the table, if at all. It should then be small.</summary>
    public Section? ShownIn { get; init; }
}

public enum Section
{
    Estimates,
    Diagnostics,
}

/// <summary>A named input of a stage: a table, a model, or several whole stages.</summary>
public sealed record Port
{
    private Port(string name, string description) => (Name, Description) = (name, description);

    public string Name { get; }

    public string Description { get; }

    public bool IsOptional { get; init; }

    internal Type? RowType { get; private init; }

    internal Type? Contract { get; private init; }

    internal bool Gathers => SpansGroups || GatheredTables.Count > 0;

    internal bool SpansGroups { get; private init; }

    internal IReadOnlyList<string> GatheredTables { get; private init; } = [];

    /// <summary>Every instance of one stage or of a list of stages, each of which must write the tables named.</summary>
    public static Port Gather(string name, string description, string table, params string[] moreTables) =>
        new(name, description) { GatheredTables = [table, .. moreTables] };

    /// <summary>Likewise, but across all the groups of <c>for_each</c>, where <see cref="Gather"/> keeps within each. Groups that failed are among them.</summary>
    public static Port GatherAll(string name, string description) => new(name, description) { SpansGroups = true };

    /// <summary>A table with any columns.</summary>
    public static Port Table(string name, string description) => new(name, description);

    /// <summary>A table whose columns, types and ranges are the properties of <typeparamref name="TRow"/>.</summary>
    public static Port Table<TRow>(string name, string description) =>
        new(name, description) { RowType = typeof(TRow) };

    /// <summary>A model that keeps the contract <typeparamref name="TContract"/>.</summary>
    public static Port Model<TContract>(string name, string description)
        where TContract : IModel => new(name, description) { Contract = typeof(TContract) };
}
