"""The K best paths or cycles."""
