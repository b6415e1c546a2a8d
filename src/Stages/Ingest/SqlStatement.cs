using System.Text.RegularExpressions;

namespace Pipeline.Stages.Ingest;

/// <summary>
/// Looks in a query for what would outlast the rollback of its transaction. This guards against a slip, and is no
/// parser of any database's SQL.
/// </summary>
internal sealed partial class SqlStatement(string query)
{
    /// <summary>The query without its comments, and with every quoted text or name emptied.</summary>
    private readonly string code = CommentOrQuoted().Replace(query, part => part.Groups["quoted"].Success ? "''" : " ");

    /// <summary>How many values it takes.</summary>
    public int Placeholders => code.Count(letter => letter == '?');

    /// <summary>Why it may not be run, with the remedy. Null if it may.</summary>
    public string? Fault()
    {
        var statement = code.Trim().TrimEnd(';');
        if (statement.Length == 0)
            return "it is empty. Write one statement, such as a SELECT.";
        if (statement.Contains(';', StringComparison.Ordinal))
            return "it has several statements, and one could end the transaction that undoes the rest. Write only one.";

        var lasting = Lasting().Match(statement);
        if (!lasting.Success)
            return null;

        var word = lasting.Value.ToUpperInvariant();
        return $"what {word} does may not be undone by a rollback. Write a query that only reads.";
    }

    [GeneratedRegex("""--[^\n]*|/\*.*?\*/|(?<quoted>'[^']*'|"[^"]*"|`[^`]*`|\[[^\]?;]*\])""", RegexOptions.Singleline)]
    private static partial Regex CommentOrQuoted();

    /// <summary>Oracle and MySQL commit at once a statement that changes a table's form, or who may use it.</summary>
    [GeneratedRegex(
        @"\bCOMMIT\b|\A(CREATE|ALTER|DROP|TRUNCATE|RENAME|GRANT|REVOKE|BEGIN|END|ROLLBACK)\b",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Lasting();
}
