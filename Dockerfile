FROM python:3.11-slim

COPY . /tmp/source
RUN pip install --no-cache-dir --constraint /tmp/source/constraints.txt "/tmp/source[postgres]" \
    && rm -r /tmp/source \
    && useradd --create-home --uid 10001 fishmort

USER 10001
WORKDIR /home/fishmort
EXPOSE 8000
CMD ["fishmort", "serve", "--host", "0.0.0.0"]
