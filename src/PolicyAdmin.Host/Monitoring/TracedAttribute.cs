using System.Diagnostics;
using Hangfire.Client;
using Hangfire.Common;
using Hangfire.Server;

namespace PolicyAdmin.Host.Monitoring;

/// <summary>Stores the current trace with a job, and goes on with it on whichever worker takes the job.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class TracedAttribute : JobFilterAttribute, IClientFilter, IServerFilter
{
    private const string Parent = "TraceParent";

    public void OnCreating(CreatingContext context)
    {
        if (Activity.Current is { Id: { } id } current && (current.Recorded || TelemetrySetup.Spans.HasListeners()))
            context.SetJobParameter(Parent, id);
    }

    public void OnCreated(CreatedContext context)
    {
    }

    public void OnPerforming(PerformingContext context)
    {
        if (!TelemetrySetup.Spans.HasListeners())
            return;

        var job = context.BackgroundJob.Job;
        var traceParent = context.GetJobParameter<string>(Parent, allowStale: true);
        var parent = ActivityContext.TryParse(traceParent, null, isRemote: true, out var stored) ? stored : default;
        var arguments = job.Method.GetParameters().Zip(job.Args).Where(argument => argument.Second is int or long)
            .Select(argument => KeyValuePair.Create($"policyadmin.{argument.First.Name}", (object?)argument.Second));
        context.Items[Parent] = TelemetrySetup.Spans.StartActivity($"job {job.Method.Name}", ActivityKind.Consumer, parent, arguments);
    }

    public void OnPerformed(PerformedContext context)
    {
        using var span = context.Items.TryGetValue(Parent, out var item) ? item as Activity : null;
        if (context.Exception is { } error)
            span?.SetStatus(ActivityStatusCode.Error, error.GetBaseException().GetType().Name);
    }
}
