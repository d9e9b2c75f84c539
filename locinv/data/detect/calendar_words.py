"""The names of months and weekdays in the main European languages."""

import unicodedata
from functools import cache

# Where two languages shorten different months alike, the earlier one wins: "mar" is March.
_MONTHS = (
    "january february march april may june july august september october november december",
    "januar februar märz april mai juni juli august september oktober november dezember",
    "jänner feber maerz/mrz april mai juni juli august september oktober november dezember",
    "janvier février mars avril mai juin juillet août septembre octobre novembre décembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "janeiro fevereiro março abril maio junho julho agosto setembro outubro novembro dezembro",
    "januari februari maart/mrt april mei juni juli augustus september oktober november december",
    "januari februari mars/marts april maj juni juli augusti september oktober november desember",
    "styczeń/stycznia luty/lutego marzec/marca kwiecień/kwietnia maja czerwiec/czerwca "
    "lipiec/lipca sierpień/sierpnia wrzesień/września października listopada grudzień/grudnia",
    "leden/ledna února březen/března duben/dubna květen/května červen/června/čvn "
    "červenec/července/čvc srpen/srpna září říjen/října listopadu prosinec/prosince",
    "január február március április május június július augusztus szeptember október november "
    "december",
    "ianuarie februarie martie aprilie mai iunie iulie august septembrie octombrie noiembrie "
    "decembrie",
    "tammikuuta helmikuuta maaliskuuta huhtikuuta toukokuuta kesäkuuta heinäkuuta elokuuta "
    "syyskuuta lokakuuta marraskuuta joulukuuta",
    "ocak şubat mart nisan mayıs haziran temmuz ağustos eylül ekim kasım aralık",
    "январь/января февраль/февраля марта апрель/апреля май/мая июнь/июня июль/июля августа "
    "сентябрь/сентября октябрь/октября ноябрь/ноября декабрь/декабря",
)
_WEEKDAYS = (
    "monday tuesday wednesday thursday friday saturday sunday",
    "montag dienstag mittwoch donnerstag freitag samstag sonnabend sonntag",
    "lundi mardi mercredi jeudi vendredi samedi dimanche",
    "lunes martes miércoles jueves viernes sábado domingo",
    "lunedì martedì mercoledì giovedì venerdì sabato domenica",
    "segunda terça quarta quinta sexta",
    "maandag dinsdag woensdag donderdag vrijdag zaterdag zondag",
    "måndag tisdag tirsdag onsdag torsdag fredag lördag lørdag söndag søndag",
    "poniedziałek wtorek środa czwartek piątek sobota niedziela",
)
# Ordinal endings, and the words of "the 1st of May", "1 de mayo de 2024" and "1 maja 2024 r."
FILLERS = frozenset(
    ("st", "nd", "rd", "th", "er", "o", "the", "of", "de", "del", "den", "le", "r", "г")
)


def fold(text: str) -> str:
    """In lower case, without accents, and with full-width digits as plain ones."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@cache
def months() -> dict[str, int]:
    """Each folded name, and each beginning of three letters or more that means one month."""
    known: dict[str, int] = {}
    for language in reversed(_MONTHS):
        names = {
            name: number
            for number, spellings in enumerate(fold(language).split(), start=1)
            for name in spellings.split("/")
        }
        meanings: dict[str, set[int]] = {}
        for name, number in names.items():
            for length in range(3, len(name)):
                meanings.setdefault(name[:length], set()).add(number)
        known |= {short: min(found) for short, found in meanings.items() if len(found) == 1}
        known |= names
    return known


@cache
def weekdays() -> frozenset[str]:
    """Each folded name, and each beginning of two letters or more."""
    names = fold(" ".join(_WEEKDAYS)).split()
    return frozenset(name[:length] for name in names for length in range(2, len(name) + 1))
