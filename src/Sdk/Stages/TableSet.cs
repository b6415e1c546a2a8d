using Pipeline.Sdk.Tables;

namespace Pipeline.Sdk.Stages;

/// <summary>Tables in memory, by name.</summary>
internal sealed class TableSet : Dictionary<string, Table>, ITableSource
{
    public bool Has(string port) => ContainsKey(port);

    public Table Table(string port) => this[port];
}
