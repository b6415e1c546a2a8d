using System.Globalization;
using Pipeline.Sdk.Settings;
using Pipeline.Sdk.Text;

namespace Pipeline.Sdk.Tables;

/// <summary>Turns cells into values of one property of a row, or says why they cannot be used.</summary>
internal sealed class CellReader(Member member)
{
    public const string EmptyCellMessage = "the cell is empty. Fill it in, or remove the row.";

    private readonly bool mayBeEmpty = member.IsNullable;
    private readonly OrderedDictionary<string, object>? choices = member.Type.IsEnum
        ? Member.Choices(member.Type)
        : null;

    /// <param name="text">The cell as text, or null if it is empty.</param>
    public Result Read(string? text)
    {
        if (text is null)
            return mayBeEmpty ? Result.Valid(null) : Result.Invalid(EmptyCellMessage);

        var value = Parse(text);
        if (value is null)
            return Result.Invalid($"{Words.Quote(text)} {WrongTypeMessage(text)}");

        var limits = member.Limits;
        if (limits is not null && !limits.Allow(Convert.ToDouble(value, CultureInfo.InvariantCulture)))
        {
            var remedy = limits.Remedy ?? "Correct the value.";
            return Result.Invalid($"{text} is out of range: it must be {limits}. {remedy}");
        }

        return Result.Valid(value);
    }

    private static DateOnly? ParseDate(string text) =>
        DateOnly.TryParseExact(text, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : null;

    /// <summary>Null if the text is not of the property's type.</summary>
    private object? Parse(string text)
    {
        if (member.Type == typeof(string))
            return text;
        if (member.Type == typeof(bool))
            return bool.TryParse(text, out var flag) ? flag : null;
        if (member.Type == typeof(DateOnly))
            return ParseDate(text);
        if (choices is not null)
            return choices.FirstOrDefault(choice => choice.Key.Equals(text, StringComparison.OrdinalIgnoreCase)).Value;
        return ParseNumber(text);
    }

    private object? ParseNumber(string text)
    {
        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        if (!isNumber || !double.IsFinite(number))
            return null;
        if (member.Type == typeof(double))
            return number;
        if (member.Type != typeof(int))
            throw new NotSupportedException($"A row cannot hold a {member.Type.Name}.");

        var fitsInt = double.IsInteger(number) && Math.Abs(number) <= int.MaxValue;
        return fitsInt ? (int)number : null;
    }

    private string WrongTypeMessage(string text)
    {
        if (choices is not null)
            return $"is not known. {Words.Suggest(text, choices.Keys)}";
        if (member.Type == typeof(int))
            return "is not a whole number. Correct the value.";
        if (member.Type == typeof(bool))
            return "is not true or false. Correct the value.";
        if (member.Type == typeof(DateOnly))
            return "is not a date. Correct it, as in 2019-07-14, or check the ingest setting 'date_format'.";

        return "is not a number. Write it with no unit or remark. "
            + "If it means a missing value, list it in the ingest setting 'missing'.";
    }

    /// <summary>A cell's value, or else the message that says why it has none.</summary>
    public readonly record struct Result(object? Value, string? Fault)
    {
        public static Result Valid(object? value) => new(value, Fault: null);

        public static Result Invalid(string fault) => new(Value: null, fault);
    }
}
