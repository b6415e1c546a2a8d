using System.Collections;
using System.Text.RegularExpressions;

namespace Pipeline.Engine.External.Secrets;

/// <summary>Takes known secrets out of text that another program wrote, such as a driver's error or a log.</summary>
internal sealed partial class SecretText
{
    private const string Mask = "HIDDEN";

    /// <summary>
    /// A variable that only has a telling name may hold something short and harmless, such as "true".
    /// </summary>
    private const int ShortestSuspect = 8;

    /// <summary>The longest come first, so that a whole connection string goes before the password within it.</summary>
    private readonly List<string> secrets;

    /// <param name="values">Tokens, URLs or connection strings. A password within one is a secret by itself.</param>
    public SecretText(IEnumerable<string> values)
    {
        var all = values.SelectMany(value => PasswordsIn(value).Append(value));
        secrets = [.. all.Where(secret => secret.Length > 0).Distinct().OrderByDescending(secret => secret.Length)];
    }

    /// <summary>The values of these environment variables, and of any other that seems to hold a secret.</summary>
    public static SecretText InEnvironment(IEnumerable<string> variables)
    {
        var values = variables.Select(Environment.GetEnvironmentVariable).OfType<string>().ToList();
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
        {
            var value = (string?)variable.Value ?? "";
            var hasTellingName = SecretName().IsMatch((string)variable.Key) && value.Length >= ShortestSuspect;
            if (hasTellingName || PasswordsIn(value).Any())
                values.Add(value);
        }

        return new SecretText(values);
    }

    /// <summary>
    /// What a URL or a connection string leads to, which stays the same when its password is changed.
    /// </summary>
    public static string WithoutPasswords(string value) => Password().Replace(value, "");

    public string HideIn(string text)
    {
        foreach (var secret in secrets)
            text = text.Replace(secret, Mask, StringComparison.Ordinal);
        return text;
    }

    private static IEnumerable<string> PasswordsIn(string value)
    {
        foreach (var password in Password().Matches(value).Select(match => match.Value.Trim()))
        {
            // ODBC puts braces round a value that has a semicolon, and doubles a closing brace within it.
            var isBraced = password is ['{', .., '}'];
            yield return isBraced ? password[1..^1].Replace("}}", "}", StringComparison.Ordinal) : password;
        }
    }

    /// <summary>The value of a key such as PWD in a connection string, or the password in a URL.</summary>
    [GeneratedRegex(
        @"(?<=(^|;)\s*[\w ]*(pwd|password|token|secret)\s*=\s*)(?!\s)(\{([^}]|\}\})*\}|[^;]+)"
            + "|(?<=://[^/:@]*:)[^/]+(?=@)",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex Password();

    [GeneratedRegex("TOKEN|SECRET|PASSWORD|PASSWD|WEBHOOK|_KEY$|_PAT$", RegexOptions.IgnoreCase)]
    private static partial Regex SecretName();
}
