using Pipeline.Numerics.Randomness;
using Pipeline.Numerics.Threading;
using Pipeline.Sdk.Figures;
using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Models;
using Pipeline.Sdk.Tables;

namespace Pipeline.Sdk.Stages;

/// <summary>Tables by port name.</summary>
public interface ITableSource
{
    /// <summary>Whether the pipeline connects this port.</summary>
    bool Has(string port);

    Table Table(string port);

    /// <summary>The table's rows, checked against their type. A port that is not connected has none.</summary>
    /// <exception cref="InputException">A column is missing, or a cell is of the wrong type or out of range.</exception>
    IReadOnlyList<TRow> Rows<TRow>(string port)
        where TRow : class => Has(port) ? RowReader.Read<TRow>(Table(port), port) : [];
}

/// <summary>What earlier stages give to this one.</summary>
public interface IStageInputs : ITableSource
{
    /// <summary>The model on a port, rebuilt from its stored tables and settings.</summary>
    TContract Model<TContract>(string port)
        where TContract : IModel;

    /// <summary>The stages on a port that gathers, in the pipeline's order.</summary>
    IReadOnlyList<GatheredStage> Gathered(string port);
}

/// <param name="Labels">The instance's value of each setting that a matrix varies, and of each column of its group.</param>
/// <param name="Tables">What it wrote, by name.</param>
public sealed record GatheredStage(string Id, IReadOnlyDictionary<string, string> Labels, ITableSource Tables)
{
    /// <summary>Its own, and under <c>for_each</c> those of the stages before it in its group.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>Why it has no tables, if it has none.</summary>
    public string? Failure { get; init; }
}

/// <summary>A running stage's view of the world.</summary>
public interface IStageContext : IStageInputs
{
    /// <summary>Derived from the pipeline's seed and this stage's name.</summary>
    Seed Seed { get; }

    /// <summary>The run's threads and its cancellation.</summary>
    Workers Workers { get; }

    /// <summary>The tables that this stage has written so far, by name.</summary>
    ITableSource Written { get; }

    /// <summary>Writes one of the declared tables. Nothing is stored unless the stage returns.</summary>
    void Write(string name, Table table);

    /// <summary>Adds a figure to the report. One with no panels is left out.</summary>
    void Draw(Figure figure);

    void Report(Finding finding);

    /// <summary>The stage's answer in plain sentences, and its main estimates, for the end of the run.</summary>
    void Conclude(IReadOnlyList<string> statements, IReadOnlyList<Estimate> estimates);

    /// <summary>How far the stage has come, from 0 to 1. Any thread may call it.</summary>
    void Progress(double share, string activity);
}
