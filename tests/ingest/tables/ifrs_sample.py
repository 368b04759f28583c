"""A made-up listed group's statements in thousands, and the items that its 2023 columns hold."""

IFRS_BALANCE = """
    Skonsolidowane sprawozdanie z sytuacji finansowej
    (w tysiącach złotych)
    |Nota|Stan na|Stan na|Stan na
    ||31.12.2023|31.12.2022|31.12.2022
    |||(przekształcone)|(zatwierdzone)
    AKTYWA
    Aktywa trwałe
    Rzeczowe aktywa trwałe|12|500|441|440
    Należności z tytułu dostaw i usług oraz pozostałe należności|13.1|20|10|10
    Razem||520|451|450
    Aktywa obrotowe
    Zapasy|14|100|90|90
    Należności z tytułu dostaw i usług oraz pozostałe należności|13.2|200|180|180
    Środki pieniężne i ich ekwiwalenty||150|80|80
    ||450|350|350
    Aktywa przeznaczone do sprzedaży||30|-|-
    SUMA AKTYWÓW||1000|801|800
    PASYWA
    Kapitał własny
    Kapitał podstawowy||100|100|100
    Akcje własne||(10)|-|-
    Zyski zatrzymane||230|151|150
    Zysk netto||61|40|40
    Kapitał własny przypadający akcjonariuszom jednostki dominującej||381|291|290
    Udziały niekontrolujące||19|10|10
    Kapitał własny ogółem||400|301|300
    Zobowiązania długoterminowe
    Kredyty i pożyczki||220|190|190
    Rezerwy||30|10|10
    Zobowiązania długoterminowe razem||250|200|200
    Zobowiązania krótkoterminowe
    Kredyty i pożyczki||120|100|100
    Zobowiązania z tytułu dostaw i usług||200|170|170
    Rezerwy||20|20|20
    Rozliczenia międzyokresowe||10|10|10
    Zobowiązania krótkoterminowe razem||350|300|300
    Zobowiązania razem||600|500|500
    SUMA PASYWÓW||1000|801|800
"""
IFRS_INCOME = """
    Skonsolidowane sprawozdanie z całkowitych dochodów w tys. zł
    |Nota|Rok zakończony|
    ||31 grudnia 2023|31 grudnia 2022
    Działalność kontynuowana
    Przychody z umów z klientami|5|2000|1800
    Koszt własny sprzedaży|6|(1 500)|(1 400)
    Zysk brutto||500|400
    Koszty sprzedaży||(200)|(190)
    Koszty ogólnego zarządu||(180)|(170)
    Pozostałe przychody operacyjne||10|5
    Pozostałe koszty operacyjne||(20)|(5)
    Zysk z działalności operacyjnej||110|40
    Przychody finansowe||5|2
    Koszty finansowe||(35)|(12)
    Zysk przed opodatkowaniem||80|30
    Podatek dochodowy||(15)|12
    Zysk netto||65|42
    Przypadający na:
    Akcjonariuszy jednostki dominującej||61|40
    Udziały niekontrolujące||4|2
    Inne całkowite dochody||7|1
    Podatek dochodowy||(1)|0
    Zysk na akcję (w zł)||1,22|0,80
"""
IFRS_CASH_FLOW = """
    |2023|2022
    Przepływy środków pieniężnych z działalności operacyjnej
    Zysk przed opodatkowaniem|81|31
    Korekty o pozycje:
    Amortyzacja|55|50
    Koszty finansowe|33|11
    Zapasy|-10|-4
    Podatek dochodowy|-14|-3
    Środki pieniężne netto z działalności operacyjnej|145|85
    Kredyty i pożyczki|50|0
    Odsetki|-30|-10
    Środki pieniężne na koniec okresu|150|80
"""
IFRS_EQUITY = """
    Zestawienie zmian w kapitale własnym|2023|2022
    Kapitał własny na początek okresu|300|258
    Zysk netto|1|2
    Kapitał podstawowy|3|4
"""
IFRS_ITEMS = {
    "fixed_assets": 520,
    "current_assets": 450,
    "other_assets": 30,
    "total_assets": 1000,
    "inventories": 100,
    "short_term_receivables": 200,
    "equity": 400,
    "share_capital": 100,
    "long_term_liabilities": 250,
    "short_term_liabilities": 350,
    "short_term_loans": 120,
    "trade_payables": 200,
    "total_liabilities": 600,
    "cost_of_sales": 1500,
    "operating_costs": 1880,
    "profit_on_sales": 120,
    "financial_costs": 35,
    "profit_before_tax": 80,
    "income_tax": 15,
    "net_profit": 65,
    "cash_flow_depreciation": 55,
    "operating_cash_flow": 145,
}
