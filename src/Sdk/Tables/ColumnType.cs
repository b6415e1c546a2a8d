namespace Pipeline.Sdk.Tables;

/// <summary>
/// The kinds of cell that a <see cref="Column"/> can hold. Look at it before reading a column whose type you do not
/// know in advance.
/// </summary>
public enum ColumnType
{
    /// <summary>Cells are <see cref="long"/>.</summary>
    Integer,

    /// <summary>Cells are <see cref="double"/>, and never NaN.</summary>
    Number,

    /// <summary>Cells are <see cref="string"/>.</summary>
    Text,

    /// <summary>Cells are <see cref="bool"/>.</summary>
    Boolean,

    /// <summary>Cells are <see cref="DateOnly"/>.</summary>
    Date,
}
