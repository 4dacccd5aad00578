# From the root of the repository: docker build -f deploy/Dockerfile -t mcc .

FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md NOTICE ./
COPY geosort geosort
COPY sid_formats sid_formats
COPY mcc mcc
# constraints.txt pins the versions. Every extra goes in: a read-only container can add none.
# hadolint ignore=DL3013
RUN python -m venv /opt/mcc \
    && /opt/mcc/bin/pip install --no-cache-dir -c constraints.txt ".[postgres,reports,shapefile]"

FROM python:3.11-slim-bookworm
RUN groupadd --gid 10001 mcc \
    && useradd --no-log-init --uid 10001 --gid mcc --home-dir /var/lib/mcc mcc \
    && install -d -o mcc -g mcc -m 0750 /var/lib/mcc
COPY --from=build /opt/mcc /opt/mcc
ENV PATH=/opt/mcc/bin:$PATH
USER 10001:10001
WORKDIR /var/lib/mcc
VOLUME /var/lib/mcc
EXPOSE 8406
HEALTHCHECK --interval=15s --timeout=10s --start-period=60s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8406, timeout=5); c.request('GET', '/healthz'); raise SystemExit(c.getresponse().status != 200)"]
ENTRYPOINT ["mcc"]
CMD ["run", "/var/lib/mcc", "--set", "console.host=0.0.0.0"]
