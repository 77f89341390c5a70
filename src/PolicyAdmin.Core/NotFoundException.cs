namespace PolicyAdmin.Core;

/// <summary>What was asked for is not there, and the message says why: exit code 1, or 404 over HTTP.</summary>
public sealed class NotFoundException(string message) : Exception(message);
