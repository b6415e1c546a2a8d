using Pipeline.Sdk.Models;

namespace Pipeline.Sdk.Stages;

/// <summary>
/// Declares a named input of a stage: a table, a model, or several whole stages. Make one with a static method of this
/// type, and list it in <see cref="StageInfo.Inputs"/>.
/// </summary>
public sealed record Port
{
    private Port(string name, string description)
    {
        Name = name;
        Description = description;
    }

    /// <summary>The name that users write under <c>needs</c>, and by which the stage reads the input.</summary>
    public string Name { get; }

    /// <summary>What to connect here, for <c>pipeline stages</c>.</summary>
    public string Description { get; }

    /// <summary>Whether a pipeline may leave the port unconnected.</summary>
    public bool IsOptional { get; init; }

    /// <summary>
    /// Whether the stage is a check on what feeds this port. Its warnings and failed gates then count against that
    /// earlier stage, and against everything made from it.
    /// </summary>
    public bool IsChecked { get; init; }

    /// <summary>
    /// Whether, under <c>for_each</c>, a row also reaches the groups whose labels it leaves empty or writes in another
    /// case. Set it for a table of values in which an empty key means all.
    /// </summary>
    public bool HasLooseKeys { get; init; }

    /// <summary>
    /// For a table, the name of a model port of the stage that wrote it. That stage's model then comes with the table,
    /// as if on a port named <c>PORT.MODEL_PORT</c>, which is unconnected if that stage has no such model.
    /// </summary>
    public string? SourceModel { get; init; }

    /// <summary>The table that the port takes when a pipeline names only a stage, which must write it.</summary>
    internal string? DefaultTable { get; init; }

    /// <summary>Another table that comes with the port's own, if their stage wrote it.</summary>
    internal string? Companion { get; init; }

    /// <summary>The name by which the stage reads its <see cref="Companion"/>, as if that were a port.</summary>
    internal string CompanionPort => $"{Name}.{Companion}";

    /// <summary>The type of the table's rows, if the port takes a table with known columns.</summary>
    internal Type? RowType { get; private init; }

    /// <summary>The type that the model must have, if the port takes a model.</summary>
    internal Type? Contract { get; private init; }

    /// <summary>Whether the port takes whole stages.</summary>
    internal bool Gathers => SpansGroups || GatheredTables.Count > 0;

    /// <summary>Whether it gathers across the groups of <c>for_each</c>.</summary>
    internal bool SpansGroups { get; private init; }

    /// <summary>The tables that each gathered stage must write.</summary>
    internal IReadOnlyList<string> GatheredTables { get; private init; } = [];

    /// <summary>Whether one of <see cref="GatheredTables"/> is enough.</summary>
    internal bool NeedsOnlyOneTable { get; private init; }

    /// <summary>
    /// A port that takes every instance of one stage, or of a list of stages. Each must write the tables named. Under
    /// <c>for_each</c> it takes only the instances of its own group.
    /// </summary>
    public static Port Gather(string name, string description, string table, params string[] moreTables) =>
        new(name, description) { GatheredTables = [table, .. moreTables] };

    /// <summary>A port like <see cref="Gather"/> for which either of two tables will do.</summary>
    public static Port GatherEither(string name, string description, string table, string otherTable) =>
        Gather(name, description, table, otherTable) with
        {
            NeedsOnlyOneTable = true,
        };

    /// <summary>
    /// A port like <see cref="Gather"/> that takes the instances of all the groups of <c>for_each</c>, including the
    /// groups that failed.
    /// </summary>
    public static Port GatherAll(string name, string description) => new(name, description) { SpansGroups = true };

    /// <summary>A port that takes a table with any columns.</summary>
    public static Port Table(string name, string description) => new(name, description);

    /// <summary>
    /// A port that takes a table whose columns, types and ranges are the properties of <typeparamref name="TRow"/>.
    /// </summary>
    public static Port Table<TRow>(string name, string description) =>
        new(name, description) { RowType = typeof(TRow) };

    /// <summary>A port that takes a model which implements <typeparamref name="TContract"/>.</summary>
    public static Port Model<TContract>(string name, string description)
        where TContract : IModel => new(name, description) { Contract = typeof(TContract) };
}
