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

    /// <summary>The secrets as they were written.</summary>
    public IEnumerable<string> Values => placeholdersBySecret.Keys;

    /// <summary>Whether a URL has a password or a key in it.</summary>
    public static bool AreIn(string url) => new UrlSecrets().HideIn(url) != url;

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
        return Parameter().Replace(withoutLogin, HideIfSecret);
    }

    private string HideIfSecret(Match parameter)
    {
        var name = parameter.Groups["name"].Value;
        var value = parameter.Groups["value"].Value;
        var isSecret = SecretName().IsMatch(name) || LooksLikeKey(value);
        return isSecret ? name + Hide(value) : parameter.Value;
    }

    private string Hide(string secret)
    {
        // A stored pipeline file is planned again when its run is reproduced.
        if (Placeholder().Match(secret).Value == secret)
            return secret;

        placeholdersBySecret.TryAdd(secret, $"{PlaceholderStem}{placeholdersBySecret.Count + 1}");
        return placeholdersBySecret[secret];
    }

    [GeneratedRegex("""[A-Za-z]+://((?!,[A-Za-z]+://)[^\s"])+""")]
    private static partial Regex Url();

    /// <summary>A user's name and password, which come before the last '@' ahead of the path.</summary>
    [GeneratedRegex("(?<=^[A-Za-z]+://)[^/]+(?=@)")]
    private static partial Regex Login();

    /// <summary>A name with its equals sign, or none, and a value. YAML's own punctuation ends the value.</summary>
    [GeneratedRegex(@"(?<=[?&;#])(?<name>[^=?&;#]+=)?(?<value>[^&;#',{}\[\]]+)")]
    private static partial Regex Parameter();

    [GeneratedRegex("token|key|secret|pass|pw|sig|auth|credential|session|ticket|jwt", RegexOptions.IgnoreCase)]
    private static partial Regex SecretName();

    [GeneratedRegex(PlaceholderStem + "[0-9]+")]
    private static partial Regex Placeholder();
}
