"""Bytes in, validated columns out."""
