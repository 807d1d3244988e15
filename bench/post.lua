-- For wrk: posts $BODY, and prints the requests a second, the median latency in seconds, and the failures.
wrk.method = "POST"
wrk.body = os.getenv("BODY")
wrk.headers["Content-Type"] = "application/json"

function done(summary, latency)
  local errors = summary.errors
  io.write(string.format("\n%f %f %d\n", summary.requests / summary.duration * 1e6, latency:percentile(50) / 1e6,
    errors.connect + errors.write + errors.status + errors.timeout))
end
