using Pipeline.Sdk.Findings;
using Pipeline.Sdk.Tables;

namespace Pipeline.Sdk.Stages;

/// <summary>
/// Tables by name: those on a stage's input ports, or those that a stage wrote. In the second case a "port" is the name
/// of an output. Read a table with <see cref="Rows{TRow}"/> whenever you know its columns in advance.
/// </summary>
public interface ITableSource
{
    /// <summary>Whether there is a table of this name. For an input, whether the pipeline connects the port.</summary>
    bool Has(string port);

    /// <summary>The table as it is, with its columns unchecked. It must be present.</summary>
    Table Table(string port);

    /// <summary>
    /// The table's rows, checked against the properties of <typeparamref name="TRow"/>. A required property's column
    /// must exist, and only a nullable property's cells may be empty. A port that is not connected has no rows.
    /// </summary>
    /// <exception cref="InputException">
    /// A column is missing, or a cell has the wrong type or is out of range.
    /// </exception>
    IReadOnlyList<TRow> Rows<TRow>(string port)
        where TRow : class => Has(port) ? RowReader.Read<TRow>(Table(port), port) : [];
}
