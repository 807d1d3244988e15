"""Settings, from FISHMORT_* environment variables. docs/operations.md describes them."""

import base64
import json
import re
import ssl
from pathlib import Path
from typing import Annotated, Any, Literal

import platformdirs
from pydantic import BeforeValidator, Field, FilePath, SecretStr, ValidationInfo, field_validator
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from app.cores import usable_cores
from fishmort import limits


def _default_database() -> str:
    return f"sqlite:///{platformdirs.user_data_path('fishmort', appauthor=False) / 'fishmort.db'}"


def _names(value: Any) -> Any:
    if not isinstance(value, str):
        return value
    names = json.loads(value) if value.startswith('["') else value.split(",")
    return [name.strip().rstrip("/").lower() for name in names if name.strip()]


Names = Annotated[list[str], NoDecode, BeforeValidator(_names)]


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="FISHMORT_", env_ignore_empty=True, hide_input_in_errors=True)

    database_url: str = Field(default_factory=_default_database, repr=False)
    workers: int = Field(default_factory=lambda: min(usable_cores(), 4), ge=1)
    job_seconds: float = Field(3600, gt=0)
    job_memory_mb: int = Field(4096, ge=1)
    max_queued_jobs: int = Field(10_000, ge=1)
    max_queued_per_key: int | None = Field(None, ge=1)
    max_body_bytes: int = Field(limits.BODY_BYTES, ge=1)
    drain_seconds: float = Field(10, ge=0)
    lease_seconds: float = Field(15, ge=1)
    retention_days: float | None = Field(None, gt=0, le=36_500)
    allow_open_access: bool = False
    root_path: str = ""
    cors_origins: Names = []
    webhook_hosts: Names = []
    webhook_secret: SecretStr | None = Field(None, validate_default=True)
    webhook_ca_file: FilePath | None = None
    webhook_retry_seconds: float = Field(2, gt=0)
    log_level: Literal["debug", "info", "warning", "error"] = "info"

    @field_validator("root_path")
    @classmethod
    def _is_a_prefix(cls, path: str) -> str:
        prefix = f"/{path.strip('/')}".rstrip("/")
        if not re.fullmatch(r"(/[\w~-][\w.~-]*)*", prefix, re.ASCII):
            raise ValueError("give a path alone, such as /fishmort, in letters, digits and - _ . ~")
        if prefix in ("/v1", "/web", "/docs"):
            raise ValueError(f"{prefix} is one of fishmort's own paths; choose another, such as /fishmort")
        return prefix

    @field_validator("webhook_ca_file")
    @classmethod
    def _holds_certificates(cls, path: Path | None) -> Path | None:
        try:
            if path:
                ssl.create_default_context(cafile=path)
        except OSError:
            raise ValueError("the file must hold one or more certificates in PEM form") from None
        return path

    @field_validator("webhook_secret")
    @classmethod
    def _can_sign(cls, secret: SecretStr | None, info: ValidationInfo) -> SecretStr | None:
        if info.data.get("webhook_hosts"):
            encoded = secret.get_secret_value().removeprefix("whsec_") if secret else ""
            if len(base64.b64decode(encoded + "==")) < 24:
                raise ValueError("webhooks need 24 bytes or more in base64, such as `openssl rand -base64 32` gives")
        return secret
