"""Settings, from FISHMORT_* environment variables."""

import os

import platformdirs
from pydantic import Field
from pydantic_settings import BaseSettings, SettingsConfigDict

from app import limits


def _default_database() -> str:
    return f"sqlite:///{platformdirs.user_data_path('fishmort', appauthor=False) / 'fishmort.db'}"


class Settings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="FISHMORT_", env_ignore_empty=True)

    database_url: str = Field(default_factory=_default_database)
    workers: int = Field(default_factory=lambda: min(os.cpu_count() or 1, 4), ge=1)
    job_seconds: float = Field(3600, gt=0)
    job_memory_mb: int = Field(4096, ge=1)
    drain_seconds: float = Field(10, ge=0)
    allow_open_access: bool = False
    max_body_bytes: int = Field(limits.BODY_BYTES, ge=1)
