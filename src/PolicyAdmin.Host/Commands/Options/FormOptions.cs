using System.CommandLine;

namespace PolicyAdmin.Host.Commands.Options;

/// <summary>The options that settle a file's doubtful numbers and dates.</summary>
internal sealed class FormOptions
{
    private readonly Option<DecimalMark?> _decimalMark =
        StrictOption.Choice<DecimalMark>("--decimal-mark", "The file's decimal mark, where its numbers leave that in doubt.");
    private readonly Option<DateOrder?> _dateOrder =
        StrictOption.Choice<DateOrder>("--date-order", "How to read 03/04/2020, where the file's dates leave that in doubt.");
    private readonly Option<int?> _latestYear =
        new("--latest-year") { Description = "A year of two digits is the last such year not after this one.", HelpName = "YEAR" };

    public FormOptions(Command command)
    {
        _latestYear.Validators.Add(given =>
        {
            if (!int.TryParse(given.Tokens[0].Value, out var year) || year is < 1950 or >= 2300)
                given.AddError("--latest-year: expected a year of four digits, such as 2030");
        });
        command.With(_decimalMark, _dateOrder, _latestYear);
    }

    public WrittenForms Read(ParseResult parsed) => new(parsed.GetValue(_decimalMark), parsed.GetValue(_dateOrder), parsed.GetValue(_latestYear));
}
