using System.Text.RegularExpressions;

namespace Pipeline.Engine.External.Secrets;

/// <summary>
/// Takes the passwords and keys out of the URLs in a pipeline's text, before that text is parsed or stored. Each is
/// replaced by a placeholder, and is put back only in the request itself. So no message, label or record can hold one.
/// </summary>
internal sealed partial class UrlSecrets
{
    private const string PlaceholderStem = "HIDDEN";

    /// <summary>A value this long that mixes letters and digits is taken for a key, whatever its name.</summary>
    private const int ShortestKey = 20;

    private readonly Dictionary<string, string> placeholdersBySecret = [];

    public bool AreFound => placeholdersBySecret.Count > 0;

    /// <summary>Whether a URL has a password or a key in it.</summary>
    public static bool AreIn(string url) => new UrlSecrets().HideIn(url) != url;

    /// <summary>Each secret of a URL with the sign beside it, by which it is known where the URL is repeated.</summary>
    public static IEnumerable<string> MarksOf(string url)
    {
        var secrets = new UrlSecrets();
        secrets.HideIn(url);
        return secrets.placeholdersBySecret.Keys.SelectMany(secret => new[] { $"={secret}", $"{secret}@" });
    }

    /// <summary>The text with a placeholder for each secret. Different secrets get different placeholders.</summary>
    public string HideIn(string text)
    {
        // Most pipelines have no URL, and need not wait for a regular expression to load.
        if (!text.Contains("://", StringComparison.Ordinal))
            return text;
        return Url().Replace(text, url => HideInUrl(url.Value));
    }

    /// <summary>A URL as the user wrote it.</summary>
    public string Reveal(string url)
    {
        var secrets = placeholdersBySecret.ToDictionary(pair => pair.Value, pair => pair.Key);
        return Placeholder().Replace(url, found => secrets.GetValueOrDefault(found.Value, found.Value));
    }

    private static bool LooksLikeKey(string value) =>
        value.Length >= ShortestKey && value.Any(char.IsAsciiDigit) && value.Any(char.IsAsciiLetter);

    private string HideInUrl(string url)
    {
        var withoutLogin = Login().Replace(url, login => Hide(login.Value));
        var withoutNamed = NamedSecret().Replace(withoutLogin, secret => Hide(secret.Value));
        return Parameter().Replace(withoutNamed, HideIfKey);
    }

    private string HideIfKey(Match parameter)
    {
        var value = parameter.Groups["value"].Value;
        return LooksLikeKey(value) ? parameter.Groups["name"].Value + Hide(value) : parameter.Value;
    }

    private string Hide(string secret)
    {
        // A stored pipeline file is planned again when its run is reproduced.
        if (Placeholder().Match(secret).Value == secret)
            return secret;

        placeholdersBySecret.TryAdd(secret, $"{PlaceholderStem}{placeholdersBySecret.Count + 1}");
        return placeholdersBySecret[secret];
    }

    /// <summary>
    /// It stops short of the YAML that may follow it without a space: another URL, a key, or punctuation.
    /// </summary>
    [GeneratedRegex("""[A-Za-z]+://((?!'?,'?[A-Za-z]+://|'?,\w+:\s)[^\s"])*[^\s"',}\]]""")]
    private static partial Regex Url();

    /// <summary>A user's name and password, which come before the last '@' in front of the host.</summary>
    [GeneratedRegex(@"(?<=^[A-Za-z]+://)[^/\\?#]+(?=@)")]
    private static partial Regex Login();

    /// <summary>The whole value of a parameter whose name tells of a secret.</summary>
    [GeneratedRegex(
        "(?<=[?&;#][^=?&;#]*(token|key|secret|pass|pw|sig|auth|credential|session|ticket|jwt)[^=?&;#]*=)[^&#]+",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NamedSecret();

    /// <summary>A name with its equals sign, or none, and a value.</summary>
    [GeneratedRegex("(?<=[?&;#])(?<name>[^=?&;#]+=(?=[^=&]))?(?<value>[^&;#]+)")]
    private static partial Regex Parameter();

    [GeneratedRegex(PlaceholderStem + "[0-9]+")]
    private static partial Regex Placeholder();
}
