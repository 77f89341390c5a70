namespace PolicyAdmin.Core.Input;

/// <summary>A request or file was refused as a whole: exit code 1 on the command line, 422 over HTTP.</summary>
public sealed class InputRefusedException(IReadOnlyList<Fault> faults) : Exception(string.Join('\n', faults))
{
    public InputRefusedException(string field, string message, long? line = null)
        : this([new Fault(field, message, line)])
    {
    }

    public IReadOnlyList<Fault> Faults { get; } = faults;
}
